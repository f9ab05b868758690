import { fits, isAssignable } from '../../model/assignability.js';
import { mentionsVariable } from '../../model/dependency.js';
import type { Dependency, Parameter } from '../../model/dependency.js';
import { ScanwireError } from '../../model/errors.js';
import { constructorParameters, injectedFields, withNamedArguments } from '../../model/parameters.js';
import type { NamedArguments } from '../../model/provider.js';
import type { Decoration, Registration } from '../../model/registration.js';
import { isVariable } from '../../model/service.js';
import type { Class, TypeRef } from '../../model/service.js';
import type { CollectionState, Initializer } from '../collection/collection-state.js';
import { innerDependency } from '../collection/decoration.js';
import { argumentsBehind } from './applied-decorators.js';
import { InputLinker } from './input-linker.js';
import type { NodeSource } from './input-linker.js';
import type { Input, PlanNode } from './plan-node.js';

/** Works out what a node takes, and links each of those to its source. Mistakes become faults of the node. */
export function linkNode(node: PlanNode, source: NodeSource): void {
  const { contents } = source;
  const { class: type, registration } = node;
  try {
    let inner: Dependency | undefined;
    if (node.decoration) inner = prepareDecorator(node, node.decoration, contents);
    else if (type) {
      node.parameters = filledParameters(type, registration ?? node.creation?.registration, contents, node);
      if (node.probe) node.parameters = node.parameters.filter((each) => !mentionsVariable(each));
    } else if (registration?.kind === 'factory') {
      node.parameters = registration.needs ?? [];
      node.awaitsItself = registration.async;
    } else if (registration?.kind === 'value' && node.kind === 'value') {
      node.parameters = [{ name: 'value', dependency: { kind: 'value', value: registration.value } }];
    }
    if (contents.initializers.length > 0) {
      node.initializers = initializersOf(node, contents);
      node.awaitsItself ||= node.initializers.length > 0;
    }
    if (type) node.fields = injectedFields(type);

    const wanted = node.fields.length > 0 ? [...node.parameters, ...node.fields] : node.parameters;
    const linker = new InputLinker(source, node, inner);
    const inputs = (node.inputs = new Array<Input>(wanted.length));
    for (let at = 0; at < wanted.length; at++) inputs[at] = linker.parameter(wanted[at]!);
  } catch (error) {
    if (!(error instanceof ScanwireError)) throw error;
    node.addFault({ code: 'unreadable', error });
  }
}

/** A class's parameters with its named arguments in place. One that no parameter takes is a fault of `node`. */
export function filledParameters(
  type: Class,
  holder: Registration | Decoration | undefined,
  { types, classArguments }: CollectionState,
  node?: PlanNode,
): readonly Parameter[] {
  const own = holder as Partial<Extract<Registration, { kind: 'class' }>> | undefined;
  const forClass = classArguments.size > 0 ? classArguments.get(type) : undefined;
  const given = node?.creation?.args;
  const args =
    (own?.args ?? forClass ?? given) &&
    mergeArguments(own?.args, forClass && Object.assign({}, ...forClass.map((call) => call.args)), given);
  const parameters = constructorParameters(type, types, own?.inject, args !== undefined);
  if (!args) return parameters;
  const accepted = new Set<string>();
  const filled = withNamedArguments(parameters, args, accepted);
  for (const name of Object.keys(args)) {
    if (!accepted.has(name)) node?.addFault({ code: 'unknown-argument', argument: name, parameters });
  }
  return filled;
}

/** The later wins, except with `undefined`, which counts as not given. */
function mergeArguments(...lists: (NamedArguments | undefined)[]): NamedArguments {
  const entries = lists.flatMap((list) => Object.entries(list ?? {}));
  return Object.fromEntries([...entries, ...entries.filter(([, value]) => value !== undefined)]);
}

/** Sets a decorator's parameters, and gives the dependency that receives the inner object. */
function prepareDecorator(
  node: PlanNode,
  decoration: Decoration,
  contents: CollectionState,
): Dependency | undefined {
  const { class: type, service } = node;
  const { types } = contents;
  const takesInner: Parameter = { name: 'inner', dependency: { kind: 'one', type: service } };
  if (!type) {
    node.parameters = [takesInner, ...(decoration.needs ?? [])];
    return takesInner.dependency;
  }
  const behind = argumentsBehind(type, contents);
  const args = behind ? { ...behind, ...decoration.args } : decoration.args;
  const parameters = filledParameters(type, { ...decoration, args }, contents, node);
  const taken = innerDependency(type, parameters, decoration.service, types);
  if (taken) {
    fits(service, taken.type, types, (node.bindings = []));
    node.parameters = parameters;
    return taken;
  }
  // Where no types are known, the one parameter that nothing explains can only be the inner object.
  // decoratedBy() also takes a wrapper for any class, as `inner: object` or `inner: T`.
  const untyped = parameters.filter(({ dependency }) =>
    dependency.kind === 'unknown'
      ? dependency.untyped ||
        (decoration.perInstance && (dependency.cause === 'any' || dependency.cause === 'shape'))
      : decoration.perInstance && dependency.kind === 'one' && isVariable(dependency.type),
  );
  if (untyped.length === 1)
    node.parameters = parameters.map((each) => (each === untyped[0] ? takesInner : each));
  else node.addFault({ code: 'not-a-decorator' });
  return takesInner.dependency;
}

function initializersOf(node: PlanNode, { initializers, types, index }: CollectionState): Initializer[] {
  const { class: type, service, kind } = node;
  if (!type && kind !== 'factory') return [];
  const roles: TypeRef[] = type
    ? [type, service, ...index.scanned(type).map((each) => each.service)]
    : [service];
  // What the service's own initialiser does has been done to the innermost object.
  const isDone = (wanted: TypeRef): boolean =>
    Boolean(node.decoration) && isAssignable(service, wanted, types);
  return initializers.filter(
    ({ service: wanted }) => !isDone(wanted) && roles.some((role) => isAssignable(role, wanted, types)),
  );
}
