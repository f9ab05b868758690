import { badArgument, requireObject, requireOptions } from '../../model/arguments.js';
import { ownValue } from '../../model/plain-data.js';
import { IGNORE } from './conversion.js';
import type { Complain } from './conversion.js';
import { mergeGroups, nested, setField, valueIn } from './groups.js';
import type { Path, Values } from './groups.js';
import { serviceLinksIn } from './platforms.js';
import type { Variable } from './platforms.js';
import { describesGroup, withKeysOf } from './shape.js';
import type { Shape } from './shape.js';

type Variables = Readonly<Record<string, string | undefined>>;

/** The options of `environment`. */
export interface EnvironmentOptions {
  /** Only variables that start with this count, as `SHOP_` in `SHOP_DATABASE_PORT`. */
  readonly prefix?: string;
  /** The default is `process.env`. */
  readonly variables?: Variables;
}

/** Environment variables as a source of settings. Made by `environment()`. */
export interface EnvironmentSource {
  readonly '~scanwire': 'environment';
}

/** Environment variables for `addConfiguration`: `database.maxSize` is read from `DATABASE_MAX_SIZE`. */
export function environment(options?: EnvironmentOptions): EnvironmentSource {
  const { prefix = '', variables = globalThis.process?.env } = requireOptions(
    'environment',
    ['prefix', 'variables'],
    options,
  );
  if (typeof prefix !== 'string') throw badArgument('environment', 'text as prefix', prefix);
  return new Environment(
    prefix.replace(/_+$/, ''),
    requireObject('environment', 'an object of variables', variables),
  );
}

export function isEnvironment(source: object): source is Environment {
  return ownValue(source, '~scanwire') === 'environment';
}

/** `TLS_CERT` may mean `tlsCert` or `tls.cert`, so variables are read against the shape that is expected. */
export class Environment implements EnvironmentSource {
  readonly '~scanwire' = 'environment' as const;
  readonly prefix: Path;
  readonly #variables: readonly Variable[];
  readonly #links: ReadonlySet<string>;
  /** Those that someone may have meant as a setting: not empty, and not set for a service nearby. */
  readonly #chosen: readonly Variable[];

  constructor(prefix: string, variables: Variables) {
    this.prefix = prefix ? [prefix] : [];
    this.#variables = Object.entries(variables).filter(
      (each): each is [string, string] => each[1] !== undefined,
    );
    this.#links = serviceLinksIn(this.#variables);
    this.#chosen = this.#variables.filter(([name, text]) => text !== '' && !this.#links.has(name));
  }

  /** The usual spelling of a setting's variable. */
  nameOf(path: Path): string {
    return [...this.prefix, ...path].flatMap(wordsOf).join('_').toUpperCase();
  }

  /** A method, so that printing this shows no value. */
  chosenVariables(): readonly Variable[] {
    return this.#chosen;
  }

  /** `known` is what other sources hold at the path. */
  read(path: Path, shape: Shape, complain: Complain, known: unknown): unknown {
    // PATH and HOME say nothing about keys that only some file has.
    const isOpen = this.prefix.length + path.length > 0;
    return this.#read(path, withKeysOf(shape, known, isOpen), complain, new Set(), false);
  }

  holdsBeneath(path: Path): boolean {
    const { start } = this.#patternsOf(path);
    return this.#variables.some(([name]) => start.test(name));
  }

  /** What the variable of a path matches, and what those beneath it start with. */
  #patternsOf(path: Path): { exact: RegExp; start: RegExp } {
    const pattern = [...this.prefix, ...path].map((part) => wordsOf(part).join('_?')).join('_+');
    return {
      exact: new RegExp(`^${pattern}$`, 'iu'),
      start: new RegExp(pattern ? `^${pattern}_+` : '^', 'iu'),
    };
  }

  #read(path: Path, shape: Shape, complain: Complain, taken: Set<string>, isMember: boolean): unknown {
    const { exact, start } = this.#patternsOf(path);
    const named = this.#variables.filter(([name]) => exact.test(name));
    for (const [name] of named) taken.add(name);
    const isStray = ([name, text]: Variable): boolean =>
      text === '' || (this.#links.has(name) && text.includes('://'));
    const fitting = shape.ignoresStrays ? named.filter((each) => !isStray(each)) : named;
    const text = (fitting.find(([name]) => name === this.nameOf(path)) ?? fitting[0])?.[1];
    const isItem = ([name]: readonly string[]): boolean =>
      start.test(name!) && /^\d+(_|$)/.test(name!.replace(start, ''));
    if (shape.kinds?.some((kind) => kind === 'list' || kind === 'set') && this.#variables.some(isItem))
      complain(path, 'is a list, which is set by one variable and not item by item');
    if (!describesGroup(shape)) return text;

    const isJson = text?.trimStart().startsWith('{');
    const whole = isJson ? parseJson(text!) : undefined;
    const parted = this.#variables.some(([name]) => start.test(name))
      ? this.#parts(path, whole ? withKeysOf(shape, whole) : shape, complain, taken, start)
      : undefined;
    if (isJson) return whole ? mergeGroups(whole, parted) : text;
    // USER and HOME say nothing about the sections "user" and "home".
    const isMeant = shape.kinds!.length > 1 || (isMember && this.prefix.length + path.length > 1);
    if (!text || !isMeant) return parted;
    if (parted !== undefined) complain(path, 'is set both as one value and through variables for its parts');
    return parted ?? text;
  }

  #parts(path: Path, shape: Shape, complain: Complain, taken: Set<string>, start: RegExp): unknown {
    // TLS_CERT belongs to a key "tlsCert" before it belongs to a record "tls".
    const members = [...(shape.members ?? [])]
      .sort(([, one], [, other]) => Number(describesGroup(one)) - Number(describesGroup(other)))
      .map(([name, member]) => [name, this.#read([...path, name], member, complain, taken, true)] as const)
      .filter(([, value]) => value !== undefined);
    const { others: entry } = shape;
    if (entry?.members?.size) members.push(...this.#entries(path, entry, complain, taken, start));
    const others = entry && this.#beneath(start, taken);
    return mergeGroups(others, members.length > 0 ? Object.fromEntries(members) : undefined);
  }

  /** The entries of a record of groups. In `EU_WEST_HOST` the key is `euWest`: the fewest words that leave a member's name. */
  #entries(
    path: Path,
    entry: Shape,
    complain: Complain,
    taken: Set<string>,
    start: RegExp,
  ): [string, unknown][] {
    return this.#variables.flatMap(([name]): [string, unknown][] => {
      if (taken.has(name) || !start.test(name)) return [];
      const words = name.replace(start, '').toLowerCase().split('__')[0]!.split('_');
      for (let count = 1; count <= words.length; count++) {
        const key = camelCased(words.slice(0, count).join('_'));
        const tried = new Set<string>();
        this.#read([...path, key], entry, IGNORE, tried, true);
        if (tried.has(name)) return [[key, this.#read([...path, key], entry, complain, taken, true)]];
      }
      return [];
    });
  }

  /** The variables that no known key has taken. `A_B__C` among them gives `aB.c`. */
  #beneath(start: RegExp, taken: Set<string>): unknown {
    let found: Values | undefined;
    for (const [name, text] of this.#variables) {
      if (taken.has(name) || !start.test(name)) continue;
      taken.add(name);
      const [first = '', ...rest] = name.replace(start, '').toLowerCase().split('__').map(camelCased);
      setField((found ??= {}), first, mergeGroups(valueIn(found, [first]), nested(rest, text)));
    }
    return found;
  }
}

const jsonTexts = new WeakMap<object, string>();

/** The variable's text, for a group that was given as JSON and nothing else. A schema may want to parse it itself. */
export function jsonTextOf(group: object): string | undefined {
  return jsonTexts.get(group);
}

function parseJson(text: string): unknown {
  try {
    const group = JSON.parse(text) as object;
    jsonTexts.set(group, text);
    return group;
  } catch {
    return undefined;
  }
}

/** Letters and digits only, so they are safe in a pattern. */
function wordsOf(name: string): string[] {
  const spaced = name.replace(/([\p{Ll}\p{N}])(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1$3 $2$4');
  return spaced.match(/[\p{L}\p{N}]+/gu) ?? [];
}

function camelCased(name: string): string {
  return name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}
