import { declarationFor, isAssignable, supertypesOfClass } from '../../model/assignability.js';
import type { Bindings } from '../../model/assignability.js';
import type { ClassDescription } from '../../model/declaration.js';
import { withoutOptional } from '../../model/dependency.js';
import type { ScanwireError } from '../../model/errors.js';
import { append } from '../../model/lists.js';
import { decoratorName } from '../../model/registration.js';
import type { Decoration, Registration } from '../../model/registration.js';
import { declarationOf, nameOf, substitute } from '../../model/service.js';
import type { Class, TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import type { CollectionState } from '../collection/collection-state.js';
import { wrapsMember } from '../collection/decoration.js';
import { classLabel } from '../collection/labels.js';
import { classByHand } from '../collection/one-instance.js';
import { innermost, layersOf } from '../plan/plan-node.js';
import type { PlanNode } from '../plan/plan-node.js';
import { areGivenAlike } from '../plan/rivals.js';
import { platformDiagnostics } from './platform-diagnostics.js';
import { hasArgument, plannedRequests, shortfall } from './requests.js';
import type { PlannedRequest } from './requests.js';

/** One object that a parameter gets. */
interface Received {
  /** Its class, or the object itself where that was registered as a value. */
  readonly class: unknown;
  readonly registration: Registration | undefined;
  readonly bindings?: Bindings;
  /** Outermost first. */
  readonly layers: readonly Decoration[];
}

/**
 * A decorator wraps one service. Whoever takes the same class as itself, or by an interface above or below that
 * service, gets it bare. And whoever takes the class and does get its wrapper may find members missing.
 */
export function bypassedDecorators(
  requests: readonly PlannedRequest[],
  contents: CollectionState,
  nodes: readonly PlanNode[],
): ScanwireError[] {
  const { types } = contents;
  const decorated = new Map<unknown, Registration[]>();
  let planned: Set<unknown> | undefined;
  for (const each of contents.registrations) {
    if (each.decorators.length === 0 || each.override) continue;
    // What addRoots drew in may have yielded to another registration.
    if (!each.origin?.drawnBy || (planned ??= new Set(nodes.map((node) => node.registration))).has(each))
      append(decorated, objectOf(each) ?? each.class ?? each.service, each);
  }
  if (decorated.size === 0) return [];

  // A wiring by hand has had only some of its requests listed.
  return (types.isEmpty ? plannedRequests(nodes, false) : requests).flatMap((request) =>
    receivedBy(request, contents).flatMap((received): ScanwireError | [] => {
      const wrapped = decorated.get(received.class);
      const finding =
        wrapped &&
        (missedLayer(request, received, wrapped, contents) ?? lackingLayer(request, received, types));
      if (!finding || isDeliberate(request, contents)) return [];
      const [layer, outcome, ...missed] = finding;
      const hints = platformDiagnostics.bypassHints?.(request, contents, ...missed) ?? [];
      return shortfall('bypassed-decorator', request, contents, [`${outcome}.`, ...hints], {
        decorator: layer.class ?? decoratorName(layer),
      });
    }),
  );
}

function objectOf(registration: Registration | undefined): unknown {
  return (registration as { value?: unknown } | undefined)?.value;
}

function receivedBy(
  { type, consumer, parameter }: PlannedRequest,
  { index, types }: CollectionState,
): Received[] {
  const dependency = withoutOptional(parameter!.dependency);
  // A Factory whose arguments cannot be listed is planned only when it is called.
  if (dependency.kind === 'factory' && !dependency.names) {
    const registration = index.family(type, undefined).at(-1);
    const layers = registration?.decorators.toReversed() ?? [];
    return [{ class: registration?.class ?? types.identify(type), registration, layers }];
  }
  return consumer!.edges
    .filter((edge) => edge.parameter === parameter && edge.to !== consumer!.inner)
    .map(({ to }) => {
      const core = innermost(to);
      const layers = layersOf(to).flatMap((node) => node.decoration ?? []);
      return {
        class: objectOf(core.registration) ?? core.class ?? core.service,
        registration: core.registration,
        bindings: core.bindings,
        layers,
      };
    });
}

type Finding = readonly [layer: Decoration, outcome: string, service?: TypeRef, own?: Class];

function missedLayer(
  { type, consumer }: PlannedRequest,
  received: Received,
  wrapped: readonly Registration[],
  contents: CollectionState,
): Finding | undefined {
  const { types } = contents;
  // A decorator may well ask for the bare object a second time.
  if (wrapped.some((each) => each.decorators.some((layer) => layer.class && layer.class === consumer!.class)))
    return undefined;
  const identity = types.identify(type);
  for (const registration of wrapped) {
    const { class: own, decorators } = registration;
    const service = substitute(registration.service, received.bindings ?? []);
    const isRelated =
      identity !== types.identify(service) &&
      (identity === own || isAssignable(type, service, types) || isAssignable(service, type, types));
    if (!(own ?? objectOf(registration)) || !isRelated) continue;
    const maker = classByHand(registration, contents) ?? registration;
    if (own && !areGivenAlike(maker, received.registration ?? maker, types)) continue;
    const layer = decorators.find(
      (each) =>
        wrapsMember(each, registration, service, types) &&
        !received.layers.some((other) => decoratorOf(other) === decoratorOf(each)),
    );
    if (!layer) continue;
    return [
      layer,
      `so goes round ${layerLabel(layer, types)}, which wraps ${own ? nameOf(own) : 'it'} only as ${nameOf(service)}`,
      service,
      own,
    ];
  }
  return undefined;
}

function lackingLayer({ type }: PlannedRequest, received: Received, types: TypeTable): Finding | undefined {
  const own = types.identify(type);
  // An interceptor's proxy has whatever is beneath it.
  const layer = received.layers.find((each) => !each.transparent);
  if (!layer?.class || typeof own !== 'function') return undefined;
  const lacking = lackingMembers(layer.class, own as Class, types);
  if (lacking.length === 0) return undefined;
  return [layer, `gets ${layerLabel(layer, types)}, which lacks ${lacking.join(', ')}`];
}

/** The public members of a class that its wrapper is known not to have. */
function lackingMembers(wrapper: Class, type: Class, types: TypeTable): string[] {
  const offered = withBases(wrapper, types);
  const present = membersOf(offered);
  const wanted = membersOf(withBases(type, types));
  // The container disposes the inner object itself.
  wanted.delete('dispose');
  const lacking = [...wanted].filter((name) => !present.has(name) && !(name in wrapper.prototype));
  const isRead = offered.every((each) => each?.members !== undefined && !each.opaqueBase);
  const sharesType =
    isRead && supertypesOfClass(wrapper, types).some((each) => isAssignable(type, each, types));
  // One that has nothing in common with the class makes its members up, as a constructor that returns a Proxy does.
  if (lacking.length === wanted.size && !sharesType) return [];
  // The fields of a class that was not read cannot be seen.
  return lacking.filter((name) => isRead || name in type.prototype).sort();
}

function withBases(type: Class, types: TypeTable): (ClassDescription | undefined)[] {
  const own = declarationFor(type, types);
  const bases = own?.supertypes.map(declarationOf).filter((base) => base?.kind === 'class') ?? [];
  return [own, ...bases] as (ClassDescription | undefined)[];
}

function membersOf(classes: readonly (ClassDescription | undefined)[]): Set<string> {
  return new Set(classes.flatMap((each) => each?.members?.match(/\S+/g) ?? []));
}

function decoratorOf({ class: type, name, wrap }: Decoration): unknown {
  return type ?? name ?? wrap;
}

function layerLabel(layer: Decoration, types: TypeTable): string {
  return layer.class ? classLabel(layer.class, types) : decoratorName(layer);
}

/** Whether the wiring itself chose the service. A field or a factory method takes no arguments, so its mark has the say. */
function isDeliberate(request: PlannedRequest, contents: CollectionState): boolean {
  const { type, consumer, parameter } = request;
  return !consumer!.class || 'set' in parameter! ? !declarationOf(type) : hasArgument(request, contents);
}
