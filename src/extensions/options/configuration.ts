import type { CollectionState } from '../../container/internal.js';
import { valueAt } from '../../model/condition.js';
import { ScanwireError } from '../../model/errors.js';
import { IGNORE } from './conversion.js';
import type { Complain } from './conversion.js';
import { isEnvironment } from './environment.js';
import { isGroup, mergeGroups, nested, splitKey, valueIn } from './groups.js';
import type { Path } from './groups.js';
import type { Shape } from './shape.js';

/** The sources of one collection, weakest first. They are private, so that printing this shows no value. */
export class Configuration {
  static readonly '~id' = 'scanwire#Configuration';
  /** Stated, since bundlers rename a class that refers to itself. */
  static readonly name = 'Configuration';

  readonly #sources: readonly object[];

  constructor(sources: readonly object[]) {
    this.#sources = sources;
  }

  static of({ index }: CollectionState): Configuration | undefined {
    const registration = index.family(Configuration, undefined).at(-1);
    return registration?.kind === 'value' ? (registration.value as Configuration) : undefined;
  }

  with(sources: readonly object[]): Configuration {
    return new Configuration([...this.#sources, ...sources]);
  }

  /** What the sources hold at a path, unconverted. `null` counts as nothing. */
  read(path: Path, shape: Shape = {}, complain: Complain = IGNORE): unknown {
    let found: unknown;
    for (const [at, source] of this.#sources.entries()) {
      const value = isEnvironment(source)
        ? source.read(path, shape, complain, mergeGroups(this.from(at).readObjects(path), found))
        : readObject(source, path);
      found = mergeGroups(found, value);
    }
    return found;
  }

  /** Like `read`, without the variables. */
  readObjects(path: Path): unknown {
    return new Configuration(this.#sources.filter((source) => !isEnvironment(source))).read(path);
  }

  /** Whether any key or variable lies beneath a path. */
  holdsBeneath(path: Path): boolean {
    return this.#sources.some((source) =>
      isEnvironment(source) ? source.holdsBeneath(path) : isGroup(readObject(source, path)),
    );
  }

  /** A method, so that printing this shows no value. */
  sources(): readonly object[] {
    return this.#sources;
  }

  /** One source, with those that beat it. */
  from(at: number): Configuration {
    return new Configuration(this.#sources.slice(at));
  }

  /** The variable that sets a key, where the environment is a source. A list's item has none. */
  variableOf(path: Path): string | undefined {
    const isNameable = path.length > 0 && !path.some((name) => /^\d+$/.test(name));
    return isNameable ? this.#sources.findLast(isEnvironment)?.nameOf(path) : undefined;
  }

  /** One bad setting, named by its key and, where the environment is a source, by its variable. */
  problem(path: Path, trouble: string, reader: string): ScanwireError {
    const key = path.join('.');
    const variable = this.variableOf(path);
    const subject = `${key || 'The configuration'}${variable ? ` (${variable})` : ''}`;
    return new ScanwireError('invalid-setting', `${subject}, for ${reader}, ${trouble}.`, { key, variable });
  }
}

/** A key that holds dots, as `'database.port'` does, belongs to its section too. */
function readObject(source: object, path: Path): unknown {
  if (path.length === 0) return source;
  const key = path.join('.');
  let found: unknown = valueAt(source, key) ?? valueIn(source, path) ?? undefined;
  for (const name of Object.keys(source)) {
    if (name.startsWith(`${key}.`))
      found = mergeGroups(
        found,
        nested(splitKey(name).slice(path.length), valueAt(source, name) ?? undefined),
      );
  }
  return found;
}
