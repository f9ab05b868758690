import { isDeepStrictEqual } from 'node:util';
import type { Declaration } from '../../model/declaration.js';
import { append } from '../../model/lists.js';
import { stemOf } from '../../project/module-names.js';
import { DeclarationDecoder } from '../../stored/decode.js';
import { DeclarationEncoder } from '../../stored/encode.js';
import type { StoredDeclaration } from '../../stored/format.js';
import type { StoredScan } from './encoder.js';

interface Difference {
  readonly sentence: string;
  /** False where only the catalog's text differs, as when a class has moved to another line. */
  readonly affectsWiring: boolean;
}

/** A declaration that refers to others by `stableNameOf`, since two catalogs may give them different keys. */
interface Comparable extends StoredDeclaration {
  /** The calls of `from` that found it, of those that both catalogs hold. */
  readonly foundBy?: readonly string[];
}

/** Members, at any depth, that give a place or word a message. Every other one counts, also one added later. */
const INCIDENTAL = new Set(
  `file script line position id reason cause dataTypes typeName notExported exported behaviour mayBe pastLimit
  compiled ownName`.split(/\s+/),
);

/** Members that may differ between a source file and its build: a compiler's own statements can look like marks, and it infers types. */
const READ_FROM_CODE: readonly string[] = ['mayHaveMarks', 'fields'];

const SENTENCES: Readonly<Record<string, ((now: Comparable) => string) | undefined>> = {
  omitted: (now) =>
    now.kind
      ? 'has gained or lost a token, or the need for it'
      : `is ${now.omitted ? 'no longer' : 'now'} needed by the rules`,
  takes: () => 'has other constructor parameters',
  is: () => 'has other supertypes',
  members: () => 'has other public members',
  fields: () => 'has fields of other types',
  offers: () => 'has other factory methods',
  mayHaveMarks: (now) =>
    `${now.mayHaveMarks ? 'now' : 'no longer'} has decorators or statics that may be marks`,
  foundBy: () => 'is found by other sources',
};

/** How the catalog that is there differs from the one that is due. */
export function differencesBetween(old: StoredScan, fresh: StoredScan): Difference[] {
  const callsOnlyIn = (one: StoredScan, other: StoredScan): string[] =>
    [...one.sources.keys()].filter((call) => !other.sources.has(call));
  const [before, now] = [comparablesOf(old, fresh), comparablesOf(fresh, old)];
  const foundOnlyIn = (one: typeof now, other: typeof now): string[] =>
    [...one].flatMap(([identity, each]) =>
      each.foundBy && !other.get(identity)?.foundBy ? titleOf(each) : [],
    );
  const [earlierOrder, order] = [orderOf(before, now), orderOf(now, before)];
  const reordered = order.filter((identity, at) => identity !== earlierOrder[at]);

  const sentences = [
    ...callsOnlyIn(fresh, old).map((call) => `The source ${call} is new.`),
    ...callsOnlyIn(old, fresh).map((call) => `The source ${call} is gone.`),
    ...foundOnlyIn(now, before).map((title) => `${title} is new.`),
    ...foundOnlyIn(before, now).map((title) => `${title} is gone.`),
    ...reordered.map((identity) => `${titleOf(now.get(identity)!)} has changed places with another class.`),
  ];
  return [
    ...sentences.map((sentence) => ({ sentence, affectsWiring: true })),
    ...[...now].flatMap(([identity, each]) => changeOf(before.get(identity), each) ?? []),
  ];
}

/** Names a declaration alike in every catalog, and in a source file and its build. */
export function stableNameOf(
  declaration: Pick<Declaration, 'name' | 'qualifiedName' | 'file' | 'package' | 'external'>,
): string {
  const { name, qualifiedName = name, external, package: holder, file = '' } = declaration;
  return `${qualifiedName} ${external ? holder : stemOf(file)}`;
}

function comparablesOf({ sources, declarations }: StoredScan, other: StoredScan): Map<string, Comparable> {
  // A merge may have lost the line of a declaration that others refer to.
  const decoder = new DeclarationDecoder((key) => declarations.get(key) ?? { id: '' }, {
    mayHaveMarks: () => false,
  });
  const encoder = new DeclarationEncoder(stableNameOf);
  const callsByKey = new Map<string, string[]>();
  for (const [call, keys] of sources) for (const key of keys) append(callsByKey, key, call);
  return new Map(
    [...declarations].map(([key, stored]) => {
      const declaration = decoder.declaration(key);
      const foundBy = callsByKey.get(key)?.filter((call) => other.sources.has(call));
      return [
        stableNameOf(declaration),
        { ...stored, ...encoder.encode(declaration, true), foundBy: foundBy?.sort() },
      ];
    }),
  );
}

/** The classes that both catalogs found, by file and then as written. That is their order in a list of services. */
function orderOf(classes: ReadonlyMap<string, Comparable>, other: ReadonlyMap<string, Comparable>): string[] {
  return [...classes]
    .filter(([identity, each]) => each.foundBy && other.get(identity)?.foundBy)
    .map(([identity, { file = '', line = 0, position = 0 }]) => ({
      identity,
      stem: stemOf(file),
      line,
      position,
    }))
    .sort(
      (a, b) =>
        Number(a.stem > b.stem) - Number(a.stem < b.stem) || a.line - b.line || a.position - b.position,
    )
    .map(({ identity }) => identity);
}

function changeOf(before: Comparable | undefined, now: Comparable): Difference | undefined {
  if (!before || !before.foundBy !== !now.foundBy) return undefined;
  const difference = (what: string, affectsWiring: boolean): Difference => ({
    sentence: `${titleOf(now)} ${what}.`,
    affectsWiring,
  });
  const [earlier, later] = [withoutIncidentals(before), withoutIncidentals(now)];
  const changed = Object.keys({ ...SENTENCES, ...earlier, ...later }).find(
    (member) =>
      !isDeepStrictEqual(earlier[member], later[member]) &&
      // A catalog keeps the members of few classes. An older one has none, and knows fewer unions.
      (!['members', 'fields', 'either'].includes(member) || (member in earlier && member in later)) &&
      (before.file === now.file || !READ_FROM_CODE.includes(member)),
  );
  // A deployment may lack the declaration files of its build, and those of its packages.
  const hasLostTypes = (now.untyped && !before.untyped) || (before.file && !now.file);
  if (changed) return difference(SENTENCES[changed]?.(now) ?? 'has changed', !hasLostTypes);
  if (before.line !== now.line) return difference(`has moved from line ${before.line} to ${now.line}`, false);
  return isDeepStrictEqual(before, now) ? undefined : difference('has changed', false);
}

function withoutIncidentals(stored: Comparable): Record<string, unknown> {
  const json = JSON.stringify(stored, function (this: unknown, member: string, value: unknown) {
    // The order of a union means nothing.
    if (member === 'either' && value)
      return [
        ...new Set((value as Comparable[]).map((each) => JSON.stringify(withoutIncidentals(each)))),
      ].sort();
    // The only numbers that stand in arrays are the lines of parameters.
    return INCIDENTAL.has(member) || (Array.isArray(this) && typeof value === 'number') ? undefined : value;
  });
  return JSON.parse(json) as Record<string, unknown>;
}

function titleOf({ name, qualifiedName = name, file, package: holder }: Comparable): string {
  return `${qualifiedName} (${file ?? holder ?? 'built in'})`;
}
