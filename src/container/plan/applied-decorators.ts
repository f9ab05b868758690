import { fits } from '../../model/assignability.js';
import type { Bindings } from '../../model/assignability.js';
import { constructorParameters, withNamedArguments } from '../../model/parameters.js';
import type { NamedArguments } from '../../model/provider.js';
import type { ClassRegistration, Registration } from '../../model/registration.js';
import { isOpen, substitute } from '../../model/service.js';
import type { Class, TypeRef } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import { innerDependency } from '../collection/decoration.js';
import type { RegistrationMatch } from '../collection/registration-index.js';
import type { NodeSource } from './input-linker.js';
import { layersOf } from './plan-node.js';
import type { PlanFault, PlanNode } from './plan-node.js';

/** A registration that a decorator wraps, and the type that it is wrapped as. */
interface Wrapped extends RegistrationMatch {
  readonly type: TypeRef;
}

interface LayerSource extends NodeSource {
  decorated(core: PlanNode, registration: Registration, service: TypeRef): PlanNode;
  refusal(type: TypeRef, fault: PlanFault): PlanNode;
}

/**
 * A decorator's class may be registered too: as itself, or by a rule as a second interface. Such a registration
 * stands for the applied decorator, and builds no second one around it.
 */
export class AppliedDecorators {
  readonly #several = new Map<PlanNode, readonly PlanNode[]>();
  /** Ends the recursion when two decorators each wrap a service of the other. */
  readonly #following = new Set<Registration>();

  constructor(private readonly source: LayerSource) {}

  /** The applied decorator, or a refusal where there are several; `undefined` for any other registration. */
  nodeFor(registration: Registration, service: TypeRef, bindings?: Bindings): PlanNode | undefined {
    const { source } = this;
    if (!source.contents.index.wrappedBy(registration.class!)[0]) return undefined;
    const targets = wrappedBehind(registration, source.contents, bindings).filter(
      (each) => !this.#following.has(each.registration) && !source.chooser.yields(each.registration),
    );
    if (targets.length === 0) return undefined;
    // Nobody knows in advance which members of an open generic class there will be.
    const known = targets.filter((each) => each.bindings.length > 0 || !isOpen(each.registration.service));
    this.#following.add(registration);
    const layers = known
      .flatMap((target) => source.nodesFor(target, target.type))
      .flatMap(layersOf)
      .filter((node) => node.inner && node.class === registration.class);
    this.#following.delete(registration);

    const nodes = [...new Set(layers)].map((layer) => source.decorated(layer, registration, service));
    const isComplete = known.length === targets.length;
    if (isComplete && nodes.length < 2) return nodes[0];
    const refusal = source.refusal(service, {
      code: 'ambiguous-decorator',
      class: registration.class!,
      request: { type: service, key: undefined },
      wrapped: targets.map((each) => each.registration),
    });
    if (isComplete) this.#several.set(refusal, nodes);
    return refusal;
  }

  /** The decorators that a list gets in place of a refusal. */
  behind(refusal: PlanNode): readonly PlanNode[] {
    return this.#several.get(refusal) ?? [];
  }
}

/** The arguments of the registration that stands for a decorator. One by hand comes before a rule's. */
export function argumentsBehind(type: Class, contents: CollectionState): NamedArguments | undefined {
  const { index } = contents;
  const own = [...index.scanned(type).toReversed(), ...index.family(type, undefined)] as ClassRegistration[];
  return own.findLast((each) => each.class === type && each.args && wrappedBehind(each, contents)[0])?.args;
}

/** What the decorator that a registration stands for wraps: nothing for any other registration. */
export function wrappedBehind(
  registration: Registration,
  { index, types }: CollectionState,
  bindings?: Bindings,
): Wrapped[] {
  if (registration.kind !== 'class' || registration.key !== undefined) return [];
  const { class: own, args = {}, origin, inject } = registration;
  if (!origin && (own !== registration.service || inject)) return [];
  return index.wrappedBy(own).flatMap((target) => {
    const { service } = target.decorators.find((layer) => layer.class === own)!;
    const parameters = constructorParameters(own, types, undefined, true);
    const inner = innerDependency(own, parameters, service, types);
    const filled = withNamedArguments(parameters, args, new Set());
    // Given its inner object as an argument, it is a service like any other.
    if (target.class === own || (inner && !innerDependency(own, filled, service, types))) return [];
    const member = inner && bindings && substitute(inner.type, bindings);
    const match: Wrapped = { registration: target, bindings: [], type: member ?? target.service };
    return !member || fits(member, target.service, types, match.bindings) ? match : [];
  });
}
