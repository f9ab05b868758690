import { markedInterfaces } from '../../model/assignability.js';
import { declarationHint, labelOf } from '../../model/declaration.js';
import type { ClassDescription } from '../../model/declaration.js';
import { walkDependency } from '../../model/dependency.js';
import type { Parameter } from '../../model/dependency.js';
import { ScanwireError, count, withHints } from '../../model/errors.js';
import { lineage } from '../../model/lineage.js';
import { isContract, isToken } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import type { Candidate } from '../rules/candidate.js';
import { judge } from '../rules/filter.js';
import type { Test } from '../rules/filter.js';
import { IS_DECORATOR } from '../rules/roles.js';
import { RuleArguments } from '../rules/rule-arguments.js';
import { registers } from '../rules/scan-plan.js';
import type { Rule } from '../rules/scan-plan.js';

/** Whether a rule needs to know something of a compiled class that only its types could have told. */
export function needsTypesOf(
  rule: Rule,
  candidate: Candidate,
  isChosen: boolean,
  types: () => TypeTable,
): boolean {
  const { loaded, description } = candidate;
  const namesInterfaces = loaded && lineage(candidate.class).some((each) => markedInterfaces(each)[0]);
  if (!isChosen) {
    // Passed over, perhaps only because nothing shows what it implements.
    const readsTypes = (test: Test): unknown =>
      test === IS_DECORATOR
        ? description.parameters?.[0]
        : test.services?.some(
            (each) => isContract(each) || (isToken(each) && types().declarationOfClass(each)),
          );
    const others = rule.tests.filter((test) => !readsTypes(test));
    return !namesInterfaces && others.length < rule.tests.length && judge(others, candidate, types) === true;
  }
  if (!registers(rule)) return false;
  if (!namesInterfaces && rule.selectors.some((selector) => selector.readsTypes?.(candidate))) return true;
  return new RuleArguments(rule, types(), true).fill(candidate).parameters.some(isUntyped);
}

function isUntyped({ dependency }: Parameter): boolean {
  let untyped = false;
  walkDependency(dependency, (found) => (untyped ||= found.kind === 'unknown'));
  return untyped;
}

export function missingDeclarations(rule: Rule, descriptions: readonly ClassDescription[]): ScanwireError {
  const { file, line } = descriptions[0]!;
  const message = withHints(
    `Rule ${rule.number} (${rule.call}) depends on types, and meets ${count(descriptions.length, 'class', 'classes')} compiled from TypeScript with no .d.ts:`,
    ...descriptions.slice(0, 3).map(labelOf),
    declarationHint(descriptions),
  );
  const classes = descriptions.map(({ name }) => name);
  return new ScanwireError('missing-declarations', message, { rule: rule.number, file, line, classes });
}
