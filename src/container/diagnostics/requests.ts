import { injectionsIn } from '../../model/dependency.js';
import type { Dependency, Parameter } from '../../model/dependency.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import type { ClassRegistration } from '../../model/registration.js';
import { plainService, structural, substitute } from '../../model/service.js';
import type { Service } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import { serviceLabel } from '../collection/labels.js';
import { isProvider } from '../plan/input-linker.js';
import type { PlanNode, ServiceRequest } from '../plan/plan-node.js';
import { parameterPlace } from './faults.js';

export interface PlannedRequest extends ServiceRequest {
  /** Absent when the service is required. A request with a form succeeds even when nothing is registered. */
  readonly form?: 'list' | 'keyed' | 'optional';
  /** Set when an optional parameter's type could not be followed. `type` then has only its name. */
  readonly lost?: Dependency & { readonly kind: 'unknown' };
}

/** Every service that a parameter or field of these nodes names. `handWired` passes over the nodes that take only what they require. */
export function plannedRequests(nodes: readonly PlanNode[], handWired: boolean): PlannedRequest[] {
  const requests: PlannedRequest[] = [];
  const collect = (consumer: PlanNode, parameter: Parameter, found: Dependency, isOptional = false): void => {
    switch (found.kind) {
      case 'one':
      case 'factory':
      case 'list':
      case 'keyed': {
        const isMany = found.kind === 'list' || found.kind === 'keyed';
        return void requests.push({
          type: consumer.bindings ? substitute(found.type, consumer.bindings) : found.type,
          key: 'key' in found ? found.key : undefined,
          consumer,
          parameter,
          form: isMany ? found.kind : isOptional && found.kind === 'one' ? 'optional' : undefined,
        });
      }
      case 'optional':
      case 'function':
      case 'lazy':
      case 'promise':
      case 'derived':
        return collect(consumer, parameter, found.of, isOptional || found.kind === 'optional');
      case 'object':
        return found.properties.forEach((each) => collect(consumer, each, each.dependency, isOptional));
      case 'value':
        return injectionsIn(found.value).forEach((each) => collect(consumer, parameter, each));
      case 'unknown':
        // A required one is a fault of its node.
        if (!found.typeName || !consumer.mayGoWithout || consumer.faults[0]) return;
        return void requests.push({
          type: structural(found.typeName),
          key: undefined,
          consumer,
          parameter,
          lost: found,
        });
      default:
        return found satisfies never;
    }
  };
  nodes.forEach((node) => {
    // A node that could not be read would throw again.
    if ((handWired && !node.mayGoWithout) || node.faults.some(({ code }) => code === 'unreadable')) return;
    for (const parameter of node.parameters) collect(node, parameter, parameter.dependency);
    for (const field of node.fields) collect(node, field, field.dependency);
  });
  return requests;
}

/** Whether the wiring says what the parameter gets. A `use()` of its own type leaves the request as it was. */
export function hasArgument(
  { consumer, parameter }: PlannedRequest,
  { classArguments }: CollectionState,
): boolean {
  const { class: own, decoration, registration, creation } = consumer!;
  const holder = (decoration ?? registration ?? creation?.registration) as
    Partial<ClassRegistration> | undefined;
  return (
    !!holder?.inject ||
    [holder, ...(classArguments.get(own!) ?? [])].some((each) => each?.args?.[parameter!.name] !== undefined)
  );
}

/** Whether a list, a `Keyed<T>` or an optional parameter gets nothing. */
export function getsNothing(
  { type, key, form, consumer, parameter }: PlannedRequest,
  contents: CollectionState,
): boolean {
  // Only an argument that holds several use() has edges of other requests.
  const isLinked =
    parameter?.dependency.kind !== 'value' && consumer?.edges.some((edge) => edge.parameter === parameter);
  if (!form || isLinked || isProvider(type, key, contents)) return false;
  const { index } = contents;
  return (form === 'keyed' ? index.keys(type) : index.matches(type, key, form === 'list')).length === 0;
}

/** `Audit takes a list of Sink (parameter "sinks", audit.ts:3)`, and the same as facts. */
export function describeRequest(
  { type, key, consumer, parameter, form }: PlannedRequest,
  { types }: CollectionState,
): [text: string, facts: Record<string, unknown>] {
  const what = `${form === 'optional' ? 'an optional ' : form ? 'a list of ' : ''}${serviceLabel(type, key)}`;
  const facts = { service: plainService(type as Service), key, class: consumer?.class };
  if (!consumer || !parameter) return [`A lookup asks for ${what}`, facts];
  const [place, where] = parameterPlace(consumer, parameter, types);
  return [`${consumer.name} takes ${what} (${place})`, { ...facts, ...where }];
}

/** Says that a request gets less than was meant. `outcome` completes "Audit takes a list of Sink, and …". */
export function shortfall(
  code: string,
  request: PlannedRequest,
  contents: CollectionState,
  [outcome, ...hints]: Parameters<typeof withHints>,
  more?: object,
): ScanwireError {
  const [text, facts] = describeRequest(request, contents);
  return new ScanwireError(code, withHints(`${text}, and ${outcome}`, ...hints), { ...facts, ...more });
}

/** Works something out once for a set of registrations, since the first `getAll` of each type is analysed too. */
export function perIndex<Result>(
  compute: (contents: CollectionState) => Result,
): (contents: CollectionState) => Result {
  const results = new WeakMap<object, Result>();
  return (contents) => {
    if (!results.has(contents.index)) results.set(contents.index, compute(contents));
    return results.get(contents.index)!;
  };
}

/**
 * Whether anything stands for the type with this identity or name: a registration under any key, one that was removed,
 * or a class that a scan has read, selected or not.
 */
export function isOffered(identityOrName: unknown, contents: CollectionState): boolean {
  return offered(contents).has(identityOrName);
}

const offered = /* @__PURE__ */ perIndex(({ types, registrations, removals, index }) => {
  const supertypes = types.found().flatMap((each) => each.supertypes);
  const services = [...registrations, ...removals.map((each) => each.registration)].flatMap((each) =>
    index.unplaced.has(each) ? [] : each.service,
  );
  return new Set([
    ...[...services, ...supertypes].map((each) => types.identify(each)),
    ...[...types.found(), ...supertypes].map((each) => each.name),
  ]);
});
