import type { Decoration, Lifetime } from '../../model/registration.js';
import type { Service } from '../../model/service.js';
import type { Candidate } from '../rules/candidate.js';
import { innerTypeOf } from '../rules/roles.js';
import type { RuleArguments } from '../rules/rule-arguments.js';

/** The layers that a rule's `decoratedBy` calls put around one of its classes. */
export function decorationsOf(
  wrapped: Candidate,
  lifetime: Lifetime,
  wrappers: readonly Candidate[],
  ruleArguments: RuleArguments,
): Decoration[] {
  const { rule, types } = ruleArguments;
  return rule.decorators.map((decorator) => {
    const layer = { ...decorator, service: wrapped.class, lifetime, perInstance: true };
    const wrapper = wrappers.find((each) => each.class === decorator.class);
    if (!wrapper) return layer;
    const { args, parameters } = ruleArguments.fill(wrapper, wrapped);
    const inner = innerTypeOf(wrapper.class, parameters, wrapped.class, types) as Service | undefined;
    return { ...layer, args, service: inner ?? wrapped.class };
  });
}
