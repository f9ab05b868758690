import type { Input, PlanNode } from '../../../container/internal.js';
import { withoutOptional } from '../../../model/dependency.js';
import type { Dependency, Parameter } from '../../../model/dependency.js';
import { substitute } from '../../../model/service.js';
import type { TypeRef } from '../../../model/service.js';
import { claimOf } from '../host/claims.js';
import type { Claim } from '../host/claims.js';
import type { Wanted } from '../host/host-container.js';

/** A request that goes to the container by service, so that what is registered there later is found too. */
export interface HostLookup extends Wanted {
  /** Set when it is optional: what the parameter gets in place of nothing. */
  readonly absent?: { readonly value: unknown };
}

/** An input of the plan, with what the container is to answer in its place. */
export type TaggedInput = Input & {
  readonly parameter?: Parameter;
  readonly lookup?: HostLookup;
  readonly claim?: Claim;
  /** Set for a `Factory`: the type that it is to build. */
  readonly product?: TypeRef;
};

/** Called by the planner for each dependency that it has settled. */
export function tagInput(
  input: Input,
  dependency: Dependency,
  node: PlanNode,
  parameter: Parameter,
): TaggedInput {
  const tagged = { ...input, parameter, claim: claimOf(dependency) };
  if (input.kind === 'provider' || (input.kind === 'node' && input.inner)) return tagged;
  const asked = withoutOptional(dependency);
  if (asked.kind === 'factory') return { ...tagged, product: asked.type };
  // An object type is looked up whole only where it is registered.
  const isLookup =
    asked.kind === 'one' || asked.kind === 'list' || (asked.kind === 'object' && input.kind === 'node');
  if (!isLookup) return tagged;
  const lookup: HostLookup = {
    type: substitute(asked.type!, node.bindings ?? []),
    key: 'key' in asked ? asked.key : undefined,
    list: asked.kind === 'list',
    absent: dependency.kind === 'optional' ? { value: dependency.absent } : undefined,
  };
  return { ...tagged, lookup };
}
