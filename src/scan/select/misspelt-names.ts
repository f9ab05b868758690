import { ScanwireError, show, withHints } from '../../model/errors.js';
import { didYouMean, isNear } from '../../model/near-names.js';
import { isContract } from '../../model/service.js';
import { aboutServices } from '../rules/conditions.js';
import { servicesNamedBy } from '../rules/scan-plan.js';
import type { Rule } from '../rules/scan-plan.js';
import { classesOf, typeNamesOf } from './load-groups.js';
import type { LoadGroup } from './load-groups.js';

/**
 * A misspelt name goes unnoticed inside `except()`, or beside a name that fits. So each exact name that fits nothing
 * gets a warning, but only if a similar name exists: otherwise its class may just not be deployed.
 */
export function misspeltNames(rule: Rule, loadGroups: readonly LoadGroup[]): ScanwireError[] {
  const tests = [rule.tests, ...rule.preferences].flat();
  const check = (
    kind: string,
    written: readonly string[],
    namesIn: (of: LoadGroup) => string[],
  ): ScanwireError[] => {
    const known = new Set(written[0] ? loadGroups.flatMap(namesIn) : []);
    return written.flatMap((name) => {
      const near = known.has(name)
        ? []
        : [...known].filter((each) => !written.includes(each) && isNear(each, name));
      if (near.length === 0) return [];
      const message = withHints(
        `Rule ${rule.number} (${rule.call}) names the ${kind} ${show(name)}, which its sources do not hold.`,
        `${didYouMean(near.map(show))} If not, add .optional().`,
      );
      return new ScanwireError('misspelt-name', message, { rule: rule.number, written: name, near });
    });
  };
  const isEnding = (suffix: string): boolean =>
    loadGroups.some((of) => classesOf(of).some(({ name }) => name.endsWith(suffix)));
  const ofConditions = aboutServices(rule.conditions).flatMap(({ present, missing }) => [present, missing]);
  const contracts = [...servicesNamedBy(rule), ...ofConditions]
    .filter(isContract)
    .filter((each) => !each.declaration);
  return [
    ...check(
      'class',
      tests.flatMap((test) => test.names ?? []),
      (of) => classesOf(of).map(({ name }) => name),
    ),
    ...check(
      'suffix',
      tests.flatMap((test) => test.suffixes ?? []).filter((suffix) => !isEnding(suffix)),
      (of) => classesOf(of).flatMap(({ name }) => endingsOf(name)),
    ),
    ...check(
      'folder',
      tests.flatMap((test) => test.folders ?? []),
      (of) => classesOf(of).flatMap(({ file }) => foldersAround(file)),
    ),
    ...check(
      'type',
      contracts.map(({ name }) => name),
      (of) => [
        ...typeNamesOf(of),
        ...classesOf(of).flatMap(({ supertypes }) => supertypes.map(({ name }) => name)),
      ],
    ),
  ];
}

function foldersAround(file = ''): string[] {
  return file.split('/').map((_, length, segments) => segments.slice(0, length).join('/'));
}

/** `SqlStore` gives itself and `Store`. */
function endingsOf(name: string): string[] {
  return [...name.matchAll(/[A-Z]/g)].map(({ index }) => name.slice(index));
}
