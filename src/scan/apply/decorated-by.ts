import type { Decoration, Lifetime } from '../../model/registration.js';
import type { Service } from '../../model/service.js';
import type { Candidate } from '../rules/candidate.js';
import type { RuleArguments } from '../rules/rule-arguments.js';
import type { Rule } from '../rules/scan-plan.js';

/** The layers that a rule's `decoratedBy` calls put around one of its classes. */
export function decorationsOf(
  rule: Rule,
  wrappers: readonly Candidate[],
  wrapped: Candidate,
  service: Service,
  lifetime: Lifetime,
  ruleArguments: RuleArguments,
): Decoration[] {
  return rule.decorators.map((decorator) => {
    const wrapper = wrappers.find((each) => each.class === decorator.class);
    const args = wrapper && ruleArguments.fill(wrapper, wrapped).args;
    return { ...decorator, service, lifetime, args, perInstance: true };
  });
}
