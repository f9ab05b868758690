import type { CollectionState } from '../../container/internal.js';
import { valueAt } from '../../model/condition.js';
import { ScanwireError } from '../../model/errors.js';
import { ownValue } from '../../model/plain-data.js';
import type { Complain } from './conversion.js';
import type { Environment } from './environment.js';
import { mergeGroups } from './groups.js';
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
  read(path: Path, shape: Shape = {}, complain: Complain = () => {}): unknown {
    const readFrom = (source: object): unknown => {
      if (isEnvironment(source)) return source.read(path, shape, complain);
      return path.length === 0 ? source : (valueAt(source, path.join('.')) ?? undefined);
    };
    return this.#sources.map(readFrom).reduce(mergeGroups, undefined);
  }

  /** One bad setting, named by its key and, where the environment is a source, by its variable. */
  problem(path: Path, trouble: string, reader: string): ScanwireError {
    const key = path.join('.');
    const isNameable = path.length > 0 && !path.some((name) => /^\d+$/.test(name));
    const variable = isNameable ? this.#sources.findLast(isEnvironment)?.nameOf(path) : undefined;
    const subject = `${key || 'The configuration'}${variable ? ` (${variable})` : ''}`;
    return new ScanwireError('invalid-setting', `${subject}, for ${reader}, ${trouble}.`, { key, variable });
  }
}

function isEnvironment(source: object): source is Environment {
  return ownValue(source, '~scanwire') === 'environment';
}
