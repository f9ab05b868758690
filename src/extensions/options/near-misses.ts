import { isSlip } from '../../model/near-names.js';
import { sameData } from '../../model/plain-data.js';
import type { Configuration } from './configuration.js';
import { IGNORE, convert } from './conversion.js';
import { isEnvironment } from './environment.js';
import type { Environment } from './environment.js';
import { isGroup, isPlainGroup, valueIn } from './groups.js';
import type { Path } from './groups.js';
import { mayBeOfPlatform } from './platforms.js';
import { describesGroup, nestedShape } from './shape.js';
import type { Shape } from './shape.js';

/** A key or variable that nothing reads, and that is one slip away from a setting. */
export interface NearMiss {
  readonly name: string;
  /** Absent for a variable. */
  readonly given?: Path;
  readonly value: unknown;
  readonly meant: Path;
  readonly shape: Shape;
}

/** How the names of one kind of source are compared with a shape. */
interface Spelling<Node> {
  /** The names that can come next, each with what follows it. Getters run only for the names that matter. */
  inside(node: Node): (readonly [string, () => Node])[];
  isSame(given: string, known: string): boolean;
  /** Whether a setting of this shape would take what is left. */
  fits(node: Node, shape: Shape): boolean;
  /** Whether it can tell where the key of a record's entry ends. */
  readonly entersRecords: boolean;
}

interface Match<Node> {
  readonly given: Path;
  readonly meant: Path;
  readonly node: Node;
  readonly shape: Shape;
}

/** An object of a class is a value, unless it is one of `sections`. */
const keysOf = (sections: readonly unknown[]): Spelling<unknown> => ({
  inside: (value) =>
    isPlainGroup(value) || Array.isArray(value) || (isGroup(value) && sections.includes(value))
      ? Object.keys(value).map((name) => [name, () => valueIn(value, [name])])
      : [],
  isSame: (given, known) => given === known,
  fits(value, shape) {
    if (value === undefined || value === null) return false;
    return !shape.kinds?.length || (isPlainGroup(value) ? describesGroup(shape) : takesOneValue(shape));
  },
  entersRecords: true,
});

/** A variable is its words, of which a key may take any number. */
const WORDS: Spelling<readonly string[]> = {
  inside: (words) => words.map((_, at) => [words.slice(0, at + 1).join('_'), () => words.slice(at + 1)]),
  isSame: (given, known) => folded(given) === folded(known),
  fits: (words, shape) => words.length === 0 || (describesGroup(shape) && shape.others !== undefined),
  entersRecords: false,
};

/**
 * The near misses of the setting or section at `path`. `readers` gives the shapes in which all settings are read.
 * A name is no miss when one of those has it, or when its own source or a later one also gives the setting.
 */
export function nearMisses(
  configuration: Configuration,
  path: Path,
  shape: Shape,
  readers: () => readonly Shape[],
): NearMiss[] {
  const wanted = nestedShape(path, shape);
  return configuration.sources().flatMap((source, at) => {
    const isUnset = (miss: NearMiss): boolean =>
      configuration.from(at).read(miss.meant, miss.shape) === undefined;
    const misses = isEnvironment(source) ? variableMisses(source, wanted) : keyMisses(source, path, wanted);
    const prefix = isEnvironment(source) ? source.prefix : [];
    return misses.filter(
      (miss) =>
        isUnset(miss) &&
        !(miss.given ? isRead(miss.given, readers()) : hasVariable(miss.name, prefix, readers())),
    );
  });
}

/** Whether the setting has that value all the same. */
export function hasArrived({ value, shape }: NearMiss, result: unknown): boolean {
  return sameData(convert(value, shape, [], IGNORE), result);
}

/** Completes a sentence about the setting that was meant. */
export function troubleWith({ name }: NearMiss): string {
  return `has a near miss that nothing reads, ${name}: correct that name, or set both if both are meant`;
}

function keyMisses(source: object, path: Path, wanted: Shape): NearMiss[] {
  const sections = path.map((_, at) => valueIn(source, path.slice(0, at + 1)));
  const slips = [...matches(keysOf([source, ...sections]), source, wanted, true)];
  // A file may well have `users` for another purpose than `user`.
  const isOtherSection = ({ given, meant }: Match<unknown>): boolean =>
    meant
      .slice(0, Math.min(path.length, meant.length - 1))
      .some((name, at) => folded(name) !== folded(given[at]!) && singular(name) === singular(given[at]!));
  const ofKeys = slips
    .filter((slip) => !isOtherSection(slip))
    .map((slip) => ({ ...slip, name: slip.given.join('.'), value: slip.node }));
  // An object that a .env file was parsed into is no environment().
  const variables = Object.keys(source).filter((name) => /^[A-Z\d]+(_+[A-Z\d]+)+$/.test(name));
  const ofVariables = variables.flatMap((key) => {
    const facts = { name: `the key ${key} of an object`, given: [key] };
    return [...matches(WORDS, key.split(/_+/), wanted, false)].map((match) => ({
      ...match,
      ...facts,
      value: valueIn(source, [key]),
    }));
  });
  return [...ofKeys, ...ofVariables];
}

function variableMisses(source: Environment, wanted: Shape): NearMiss[] {
  const { prefix } = source;
  const root = nestedShape(prefix, wanted);
  return source.chosenVariables().flatMap(([name, value]) => {
    const words = name.split(/_+/);
    // USER, PATH and LANG belong to the system, whatever they resemble.
    const slips = words.length > 1 ? [...matches(WORDS, words, root, true)] : [];
    return (
      slips
        .map(({ meant, shape }) => ({ name, value, meant: meant.slice(prefix.length), shape }))
        // A platform makes no typing errors, but its AWS_REGION may meet a list of regions.
        .filter(({ meant }) => !mayBeOfPlatform(name) || singular(name) !== singular(source.nameOf(meant)))
    );
  });
}

function hasVariable(name: string, prefix: Path, readers: readonly Shape[]): boolean {
  return readers.some(
    (reader) => !matches(WORDS, name.split(/_+/), nestedShape(prefix, reader), false).next().done,
  );
}

/** Whether any of these shapes has the key, or takes all of an object that holds it. */
export function isRead(path: Path, readers: readonly Shape[]): boolean {
  const has = (shape: Shape | undefined, [name, ...rest]: Path): boolean => {
    if (!shape || name === undefined) return shape !== undefined;
    const { members, others } = shape;
    if (members?.size) return has(members.get(name), rest);
    return !others?.members?.size || has(others, rest);
  };
  return readers.some((reader) => has(reader, path));
}

/** The settings that a source names: with exactly one slip on the way if `needsSlip`, and otherwise with none. */
function* matches<Node>(
  spelling: Spelling<Node>,
  node: Node,
  shape: Shape,
  needsSlip: boolean,
  given: Path = [],
  meant: Path = [],
): Generator<Match<Node>, void> {
  const { members = new Map<string, Shape>(), others, kinds } = shape;
  const inside = spelling.inside(node);
  // The keys of a Map are data, and any of them may be new.
  const isLeaf = members.size === 0 || kinds?.includes('map');
  if (!needsSlip && (isLeaf || (inside.length === 0 && takesOneValue(shape))) && spelling.fits(node, shape))
    return yield { given, meant, node, shape };
  const entry = spelling.entersRecords && others?.members?.size ? others : undefined;
  for (const [name, inner] of isLeaf && !entry ? [] : inside) {
    const next = (known: string, member: Shape, stillNeedsSlip: boolean): Generator<Match<Node>, void> =>
      matches(spelling, inner(), member, stillNeedsSlip, [...given, name], [...meant, known]);
    if (entry && (isLeaf || !members.has(name))) yield* next(name, entry, needsSlip);
    for (const [known, member] of isLeaf ? [] : members) {
      // A default may name some keys of what its schema says is a record.
      const isData = others?.validated && !member.validated;
      if (spelling.isSame(name, known)) yield* next(known, member, needsSlip);
      else if (needsSlip && !isData && isMisspelt(name, known)) yield* next(known, member, false);
    }
  }
}

/** False for a mere group. A probed one also lists text among its kinds, which says nothing. */
function takesOneValue({ kinds = [] }: Shape): boolean {
  return !kinds.includes('group') || kinds.some((kind) => kind !== 'group' && kind !== 'string');
}

/** Beyond a slip of the fingers, a setting may have another spelling, a plural in -ies, or a unit. */
function isMisspelt(given: string, known: string): boolean {
  const [one, other] = [folded(given), folded(known)];
  if (Math.abs(one.length - other.length) > 2) return false;
  const isSameBut = (part: RegExp): boolean => one.replace(part, '') === other.replace(part, '');
  if (isSameBut(/(y|ies|ms)$/)) return true;
  // DB2 is another database, and the S of HTTPS_PROXY is no plural.
  return isSlip(given, known) && !isSameBut(/(?<=http|smtp|imap|ldap|amqp|ftp)s|\d/g);
}

function singular(name: string): string {
  return folded(name.replace(/(Y|IES|S)(?=_|$)/gi, ''));
}

function folded(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}
