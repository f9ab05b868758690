import { supertypesOfClass } from '../../model/assignability.js';
import type { Parameter } from '../../model/dependency.js';
import type { SelectedDecorator } from '../../model/target.js';
import { looksLikeDecorator, wrappedAmong } from '../../model/wrapping.js';
import type { Candidate } from '../rules/candidate.js';
import { aboutServices } from '../rules/conditions.js';
import type { ConditionJudge } from '../rules/conditions.js';
import type { Test } from '../rules/filter.js';
import { decoratorClassesOf, registers } from '../rules/scan-plan.js';
import type { Rule } from '../rules/scan-plan.js';
import type { RuleProposals } from './proposals.js';
import type { ScanRun } from './scan-run.js';

/** The decorators among the classes that the rules register. Only a build can tell whether something applies them. */
export function selectedDecorators(
  { transaction: { types }, judge }: ScanRun,
  proposed: ReadonlyMap<Rule, RuleProposals>,
): SelectedDecorator[] {
  const found: SelectedDecorator[] = [];
  for (const [rule, { settings, decorators }] of proposed) {
    for (const { candidate, parameters } of registers(rule) ? settings : []) {
      const { description } = candidate;
      const dropped = decorators.get(candidate);
      // A root is there to be asked for as it is.
      const mayBeOne = rule.call !== 'addRoots' && (description.untyped || looksLikeDecorator(description));
      if (!dropped && !mayBeOne) continue;
      const implemented = dropped ? [dropped] : supertypesOfClass(candidate.class, types);
      const [inner, another] = leavesOf(parameters).flatMap((each) => {
        const [service] = wrappedAmong(implemented, [each], types);
        return service ? { ...each, service } : [];
      });
      // One that can do without its inner object, or takes two, is rather a node of a tree or a link of a chain.
      if (!inner || another || inner.dependency.kind === 'optional') continue;
      const { services: marks } = candidate.ownMarks;
      if (judge.unmetByMarks(candidate) ?? aboutServices(marks.map((mark) => mark.when ?? true))[0]) continue;
      const { service, name: parameter } = inner;
      found.push({
        description,
        rule: rule.number,
        service,
        parameter,
        unfilled: leavesOf(parameters).filter(
          ({ dependency }) => dependency.kind === 'unknown' && dependency.cause === 'primitive',
        ),
        isLeftOutBy: leftOutTest(candidate),
      });
    }
  }
  return found;
}

/** The parameters, with the properties of each destructured one in its place. */
function leavesOf(parameters: readonly Parameter[]): Parameter[] {
  return parameters.flatMap((each) =>
    each.dependency.kind === 'object' ? leavesOf(each.dependency.properties) : each,
  );
}

function leftOutTest(candidate: Candidate): SelectedDecorator['isLeftOutBy'] {
  return (scan, types) => {
    const rules = scan.rules as readonly Rule[];
    const passes = (test: Test): unknown => test.check(candidate, () => types);
    const leavesOut = (rule: Rule): unknown =>
      rule.call === 'addDecorators'
        ? rule.tests.some((test) => test.isExcept && !passes(test)) ||
          // Had its conditions been met, it would have applied the class.
          (rule.conditions.length > 0 && rule.tests.every(passes))
        : decoratorClassesOf(rule).includes(candidate.class);
    // A module that is switched off may be the one to apply it.
    const hasModuleOff = (rule: Rule): unknown =>
      rule.call === 'addModules' &&
      ((scan.conditions as ConditionJudge).unmet(rule.conditions) ??
        scan.skips().some((skip) => skip.rule === rule.number && skip.code === 'condition'));
    return rules.some(leavesOut) || rules.some(hasModuleOff);
  };
}
