import { argumentsOf, isContract } from '../../../model/service.js';
import type { TypeRef } from '../../../model/service.js';
import { isBoundAt } from '../host/host-container.js';
import type { Address, HostContainer } from '../host/host-container.js';
import type { BindingPlan } from '../plan/binding-plan.js';
import type { PlannedBinding } from '../state/adapter-state.js';
import type { IdentifierOption, Mapping } from '../state/identifier-option.js';

/**
 * What a prepared scan bound in a container that had taken no other scan, with all that this depended on.
 * A container that gives the same answers gets the same bindings, and nothing is planned again.
 */
export class Repetition {
  /** Each with whether it came from a parent container. */
  readonly #present: [Address, boolean | undefined][] = [];
  readonly #absent: Address[] = [];

  /** Made before anything is bound, while the container still answers as the scan found it. */
  constructor(
    readonly plan: BindingPlan,
    readonly bindings: readonly PlannedBinding[],
    readonly outcome: unknown,
    private readonly option: IdentifierOption,
  ) {
    const { host, state, asked } = plan.pending;
    for (const address of new Map([...asked, ...state.addresses]).values())
      if (isBoundAt(host, address)) this.#present.push([address, host.inherits?.(address.id)]);
      else this.#absent.push(address);
  }

  fits(host: HostContainer, { mappings, namer }: IdentifierOption): boolean {
    const { pending } = this.plan;
    const known = this.option;
    if (host.name !== pending.host.name || !namer !== !known.namer) return false;
    if (mappings.length !== known.mappings.length) return false;
    if (!mappings.every((each, at) => isSameMapping(each, known.mappings[at]!))) return false;
    for (const { service, id } of pending.state.named.values()) if (namer!(service) !== id) return false;
    return (
      this.#present.every(
        ([address, inherited]) => isBoundAt(host, address) && host.inherits?.(address.id) === inherited,
      ) &&
      !this.#absent.some((address) => isBoundAt(host, address)) &&
      (!pending.askedScope || pending.askedScope.scope === host.defaultScope?.())
    );
  }
}

function isSameMapping([one, id]: Mapping, [other, otherId]: Mapping): boolean {
  return (
    id === otherId && one.key === other.key && one.list === other.list && isSameContract(one.type, other.type)
  );
}

/** `contract('X')` is a new object at each call. */
function isSameContract(one: TypeRef, other: TypeRef): boolean {
  if (one === other || !isContract(one) || !isContract(other)) return one === other;
  return (
    one.name === other.name &&
    one.from === other.from &&
    one.declaration === other.declaration &&
    one.args.length === other.args.length &&
    argumentsOf(one).every((each, at) => isSameContract(each, other.args[at]!))
  );
}
