import { ScanwireError, show, withHints } from '../../model/errors.js';
import { acceptHint, didYouMean, isSlip, respellings } from '../../model/near-names.js';
import { isContract } from '../../model/service.js';
import { Candidate } from '../rules/candidate.js';
import { aboutServices } from '../rules/conditions.js';
import { matcherOf } from '../rules/filter.js';
import type { Spelling, Test } from '../rules/filter.js';
import type { Rule } from '../rules/scan-plan.js';
import { expandBraces } from '../rules/wildcards.js';
import { classesOf, typeNamesOf } from './load-groups.js';
import type { LoadGroup } from './load-groups.js';

/** A warning, and the host or plugin that holds what was probably meant. */
type Finding = readonly [LoadGroup, ScanwireError];

/**
 * A misspelt name goes unnoticed inside `except()`, or beside a name that fits. But one that fits nothing may just
 * not be deployed. So it gets a warning only where another spelling would change what the rule selects.
 */
export function misspeltNames(
  rule: Rule,
  candidates: readonly Candidate[],
  fitting: ReadonlySet<Candidate>,
  loadGroups: readonly LoadGroup[],
): Finding[] {
  if (loadGroups.some(({ isUnread }) => isUnread)) return [];
  const sound = loadGroups.filter(({ errors }) => errors.length === 0);
  const ofFailed = loadGroups.flatMap((each) => (each.errors[0] ? classesOf(each) : []));
  const known = [...candidates, ...ofFailed.map((each) => new Candidate(each))];
  const finding = (kind: string, written: string, near: readonly string[], loadGroup: LoadGroup): Finding => {
    const message = withHints(
      `Rule ${rule.number} (${rule.call}) names the ${kind} ${show(written)}, which its sources do not hold.`,
      didYouMean(near.map(show)),
      acceptHint('written', written),
    );
    return [loadGroup, new ScanwireError('misspelt-name', message, { rule: rule.number, written, near })];
  };
  const checkSpelling = (
    { kind, written, isExcluded = false }: Spelling,
    isPreference: boolean,
  ): Finding[] => {
    const mayBeAbsent = rule.optional && fitting.size === 0 && !isExcluded;
    if (mayBeAbsent || known.some(matcherOf(kind, written))) return [];
    const affected = candidates.filter((each) => isPreference || fitting.has(each) === isExcluded);
    const near = otherSpellings(kind, written, affected, rule).filter((each) =>
      affected.some(matcherOf(kind, each)),
    );
    if (!near[0]) return [];
    const { plugin } = affected.find(matcherOf(kind, near[0]))!;
    return [finding(kind, written, near, sound.find((each) => each.plugin === plugin) ?? sound[0]!)];
  };
  const contracts = contractsIn(rule);
  const types = new Set(contracts[0] ? loadGroups.flatMap(typesIn) : []);
  const checkType = (written: string): Finding[] =>
    (types.has(written) ? [] : sound).flatMap((loadGroup) => {
      const near = typesIn(loadGroup).filter((each) => !contracts.includes(each) && isSlip(written, each));
      return near[0] ? [finding('type', written, [...new Set(near)], loadGroup)] : [];
    });
  return [
    ...spellingsIn(rule.tests).flatMap((each) => checkSpelling(each, false)),
    ...spellingsIn(rule.preferences.flat()).flatMap((each) => checkSpelling(each, true)),
    ...contracts.flatMap(checkType),
  ];
}

/** One for each choice in braces. */
function spellingsIn(tests: readonly Test[]): Spelling[] {
  return tests
    .flatMap((test) => test.spellings ?? [])
    .flatMap((each) =>
      each.kind === 'suffix' ? each : expandBraces(each.written).map((written) => ({ ...each, written })),
    );
}

/** The names given to `contract()`, apart from those for which an optional rule may find no class. */
function contractsIn({ tests, preferences, conditions, optional }: Rule): string[] {
  const ofFilters = [...tests.filter((test) => !optional || test.isExcept), ...preferences.flat()];
  return [
    ...ofFilters.flatMap((test) => test.services ?? []),
    ...aboutServices(conditions).flatMap(({ present, missing }) => [present, missing]),
  ].flatMap((each) => (isContract(each) && !each.declaration ? each.name : []));
}

function typesIn(loadGroup: LoadGroup): string[] {
  const supertypes = classesOf(loadGroup).flatMap((each) => each.supertypes);
  return [...typeNamesOf(loadGroup), ...supertypes.map(({ name }) => name)];
}

function otherSpellings(
  kind: Spelling['kind'],
  written: string,
  candidates: readonly Candidate[],
  { sources }: Rule,
): string[] {
  const names = candidates.flatMap(({ name, file = '' }) =>
    kind === 'folder' ? file.split('/').slice(0, -1) : partsOf(name),
  );
  // A class called Listeners keeps listeners, and is none itself.
  const isPlural = (name: string): boolean =>
    kind !== 'folder' && name.endsWith('s') && written.includes(name.slice(0, -1));
  const respelt = respellings(
    written,
    [...new Set(names)].filter((name) => !isPlural(name)),
  );
  // A folder's path starts at the base, and not in the folder that from() names.
  const [first, ...rest] = written.replace(/^\.?\//, '').split('/');
  const mayHold = (pattern: string): boolean =>
    !/^[\w-]+(\/|$)/.test(pattern) || pattern.split('/')[0] === first;
  const isOutside =
    kind === 'folder' &&
    /^\w/.test(first!) &&
    sources.every(
      (source) =>
        source.kind === 'files' && !source.patterns.some((each) => each[0] !== '!' && mayHold(each)),
    );
  return isOutside ? [...respelt, `**/${written}`, ...(rest[0] ? [rest.join('/')] : [])] : respelt;
}

/** `SqlStore` gives `Sql`, `Store` and itself. */
function partsOf(name: string): string[] {
  const words = name.split(/(?=\p{Lu})/u);
  return words.flatMap((_, start) =>
    words.slice(start).map((_, at) => words.slice(start, start + at + 1).join('')),
  );
}
