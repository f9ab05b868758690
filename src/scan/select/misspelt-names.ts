import type { ScanwireError } from '../../model/errors.js';
import { show } from '../../model/errors.js';
import { acceptHint, didYouMean, isSlip, respellings } from '../../model/near-names.js';
import { isContract } from '../../model/service.js';
import type { Candidate } from '../rules/candidate.js';
import { aboutServices } from '../rules/conditions.js';
import { matcherOf } from '../rules/filter.js';
import type { Spelling } from '../rules/filter.js';
import type { Rule } from '../rules/scan-plan.js';
import { expandBraces } from '../rules/wildcards.js';
import { classesOf, typeNamesOf } from './load-groups.js';
import type { LoadGroup } from './load-groups.js';
import { ruleError } from './problems.js';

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
  const warnings: ScanwireError[] = [];
  const warn = (kind: string, written: string, near: readonly string[], file?: string): unknown =>
    warnings.push(
      ruleError(
        'misspelt-name',
        rule,
        `names the ${kind} ${show(written)}, which its sources do not hold`,
        [didYouMean(near.map(show)), acceptHint('written', written)],
        { written, near, file },
      ),
    );
  const checkSpelling = ({ kind, isExcluded }: Spelling, written: string, isPreference: boolean): void => {
    if (candidates.some(matcherOf(kind, written))) return;
    const affected = candidates.filter((each) => isPreference || fitting.has(each) === !!isExcluded);
    for (const near of otherSpellings(kind, written, affected, rule)) {
      // The host, and each plugin, hears of its own class.
      const meant = affected
        .filter(matcherOf(kind, near))
        .map(({ plugin, description }) => [plugin, description.file] as const);
      for (const file of new Map(meant).values()) warn(kind, written, [near], file);
    }
  };
  const services = aboutServices(rule.conditions).flatMap(({ present, missing }) => [present, missing]);
  for (const test of [rule.tests, ...rule.preferences].flat()) {
    const mayFindNothing = rule.optional && !test.isExcept;
    if (!mayFindNothing) services.push(...(test.services ?? []));
    for (const each of mayFindNothing && fitting.size === 0 ? [] : (test.spellings ?? []))
      for (const written of expandBraces(each.written))
        checkSpelling(each, written, !rule.tests.includes(test));
  }
  const contracts = services.flatMap((each) => (isContract(each) && !each.declaration ? each.name : []));
  for (const written of contracts) {
    const [ofHost, ...ofPlugins] = loadGroups.map(typesIn);
    const near = ofHost!.filter((each) => !contracts.includes(each) && isSlip(written, each));
    if (near[0] && ![ofHost, ofPlugins].flat(2).includes(written)) warn('type', written, [...new Set(near)]);
  }
  return warnings;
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
  if (kind !== 'folder') {
    // A class called Listeners keeps listeners, and is none itself.
    const isPlural = (name: string): boolean => name.endsWith('s') && written.includes(name.slice(0, -1));
    return respellings(
      written,
      candidates.flatMap(partsOf).filter((name) => !isPlural(name)),
    );
  }
  const respelt = respellings(
    written,
    candidates.flatMap(({ file = '' }) => file.split('/').slice(0, -1)),
  );
  // A folder's path starts at the base: neither in the folder that from() names, nor at the root of the project.
  const [first, ...rest] = written.split('/');
  const isElsewhere = (pattern: string): boolean =>
    /^!|^[\w-]+(\/|$)/.test(pattern) && pattern.split('/')[0] !== first;
  const isOutside =
    /^\w/.test(written) && sources.every((each) => each.kind === 'files' && each.patterns.every(isElsewhere));
  return isOutside ? [...respelt, `**/${written}`, rest.join('/') || written] : respelt;
}

/** `SqlStore` gives `Sql`, `Store` and itself. */
function partsOf({ name }: Candidate): string[] {
  const words = name.split(/(?=\p{Lu})/u);
  return words.flatMap((_, start) => words.map((_, end) => words.slice(start, end + 1).join('')));
}
