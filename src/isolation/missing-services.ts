import type { CollectionState } from '../container/collection/collection-state.js';
import { isAssignable } from '../model/assignability.js';
import type { ClassDescription } from '../model/declaration.js';
import { problemsOf, withHints } from '../model/errors.js';
import { declared } from '../model/service.js';
import type { TypeRef } from '../model/service.js';
import type { ScanFailure } from '../model/target.js';

/** Which plugin a missing service went with, and the failure that started it all. */
export function pluginBehindMissing(
  type: TypeRef,
  { scans, removals, types }: CollectionState,
): { hint: string; plugin?: string; firstFailure?: ScanFailure } | undefined {
  const failures = scans.flatMap((scan) => scan.failures);
  const removal = removals.findLast(
    ({ plugin, registration }) => plugin !== undefined && isAssignable(registration.service, type, types),
  );
  const classesOf = ({ plugin }: ScanFailure): ClassDescription[] =>
    scans.flatMap((scan) => scan.classes.flatMap((each) => (each.plugin === plugin ? each.description : [])));
  const failure =
    failures.find(({ plugin }) => plugin === removal?.registration.plugin) ??
    failures.find((each) =>
      classesOf(each).some((description) => isAssignable(declared(description), type, types)),
    );
  if (failure) {
    const { plugin } = failure;
    const firstFailure = firstFailureOf(failure);
    const through = firstFailure === failure ? '' : ` after ${firstFailure.plugin} was`;
    const hint = withHints(
      `It comes from the plugin ${plugin}, which was left out${through}:`,
      firstFailure.reason,
    );
    return { hint, plugin, firstFailure };
  }
  if (removal) return { hint: `The plugin ${removal.plugin} removed it.`, plugin: removal.plugin };

  // Syntax does not show what a module, or a file without readable types, would have registered.
  const suspects = failures.filter((each) => {
    const classes = classesOf(each);
    return classes.length === 0 || classes.some(({ methods, untyped }) => methods ?? untyped);
  });
  const reasons = suspects.map(({ plugin, reason }) => `${plugin}: ${reason}`);
  return suspects[0] && { hint: withHints('It may come from a plugin that was left out:', ...reasons) };
}

function firstFailureOf(failure: ScanFailure): ScanFailure {
  return (problemsOf(failure.error)[0]!.firstFailure as ScanFailure | undefined) ?? failure;
}
