import { ScanwireError, show, withHints } from '../../model/errors.js';
import { didYouMean, isSlip, respellings } from '../../model/near-names.js';
import { isContract } from '../../model/service.js';
import type { Candidate } from '../rules/candidate.js';
import { aboutServices } from '../rules/conditions.js';
import { matcherOf } from '../rules/filter.js';
import type { Spelling, Test } from '../rules/filter.js';
import type { Rule } from '../rules/scan-plan.js';
import { expandBraces } from '../rules/wildcards.js';
import { classesOf, typeNamesOf } from './load-groups.js';
import type { LoadGroup } from './load-groups.js';

/**
 * A misspelt name goes unnoticed inside `except()`, or beside a name that fits. But one that fits nothing may just
 * not be deployed. So it gets a warning only where another spelling would change what the rule selects.
 */
export function misspeltNames(
  rule: Rule,
  candidates: readonly Candidate[],
  fitting: ReadonlySet<Candidate>,
  loadGroups: readonly LoadGroup[],
): ScanwireError[] {
  const warn = (kind: string, written: string, near: readonly string[]): ScanwireError[] => {
    if (near.length === 0) return [];
    const message = withHints(
      `Rule ${rule.number} (${rule.call}) names the ${kind} ${show(written)}, which its sources do not hold.`,
      didYouMean(near.map(show)),
      `If it is right, give the scan onWarning: (w) => { if (w.written !== ${show(written)}) throw w; }`,
    );
    return [new ScanwireError('misspelt-name', message, { rule: rule.number, written, near })];
  };
  const checkSpellings = (tests: readonly Test[], isPreference: boolean): ScanwireError[] =>
    tests
      .flatMap((test) => test.spellings ?? [])
      .flatMap(({ kind, written: whole, isExcluded = false }) =>
        (kind === 'suffix' ? [whole] : expandBraces(whole)).flatMap((written) => {
          const mayBeAbsent = rule.optional && fitting.size === 0 && !isExcluded;
          if (mayBeAbsent || candidates.some(matcherOf(kind, written))) return [];
          const affected = candidates.filter((each) => isPreference || fitting.has(each) === isExcluded);
          const near = otherSpellings(kind, written, affected, rule);
          return warn(
            kind,
            written,
            near.filter((each) => affected.some(matcherOf(kind, each))),
          );
        }),
      );
  const contracts = [
    ...[...rule.tests.filter((test) => !rule.optional || test.isExcept), ...rule.preferences.flat()].flatMap(
      (test) => test.services ?? [],
    ),
    ...aboutServices(rule.conditions).flatMap(({ present, missing }) => [present, missing]),
  ];
  const written = contracts.flatMap((each) => (isContract(each) && !each.declaration ? each.name : []));
  const known = new Set(written[0] ? loadGroups.flatMap(typesIn) : []);
  return [
    ...checkSpellings(rule.tests, false),
    ...checkSpellings(rule.preferences.flat(), true),
    ...written
      .filter((name) => !known.has(name))
      .flatMap((name) =>
        warn(
          'type',
          name,
          [...known].filter((each) => !written.includes(each) && isSlip(name, each)),
        ),
      ),
  ];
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
  const respelt = respellings(written, [...new Set(names)]);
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
