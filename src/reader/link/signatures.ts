import type { MethodDescription } from '../../model/declaration.js';
import type { Parameter } from '../../model/dependency.js';
import { TypeReference, argumentsOf, isContract } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import { OPERATOR } from '../syntax/facts.js';
import type { MethodFacts, ParameterFacts } from '../syntax/facts.js';
import { namesService, asOptional, parameterOf, unknown } from './dependencies.js';
import { originOf } from './graph.js';
import type { Entity } from './graph.js';
import { clausesOf, lineageOf } from './heritage.js';
import { UNKNOWN, builtInName, instantiate, isNullish, isStructural, areEqual } from './type-refs.js';
import { contextInside, contextOf, typeOf } from './types.js';
import type { TypeContext } from './types.js';
import type { OwnConstructor } from './values.js';

/** Base classes that have no declaration to read, and are known to need no arguments. */
const NEEDS_NO_ARGUMENTS =
  /^(global#(Object|Array|Date|(Weak)?(Map|Set)|(Type|Range|Syntax)?Error|EventTarget|AbortController)|node:events#(EventEmitter|default))$/;

/** The constructor that runs, and the type arguments of the class that declares it. */
export interface RunningConstructor {
  readonly own?: OwnConstructor;
  readonly args: readonly TypeRef[];
}

export function constructorOf(start: Entity): RunningConstructor | undefined {
  const seen = new Set<Entity>();
  let args: readonly TypeRef[] = [];
  for (let entity = start; !seen.has(entity);) {
    seen.add(entity);
    const { constructs } = clausesOf(entity);
    if (!(constructs instanceof TypeReference)) return constructs && { own: constructs, args };
    args = argumentsOf(instantiate(constructs, args));
    const base = originOf(constructs.declaration);
    if (!base) return NEEDS_NO_ARGUMENTS.test(constructs.declaration!.id) ? { args } : undefined;
    entity = base;
  }
  return undefined;
}

/** Of several overloads the longest is taken. What a shorter one leaves out is optional. */
export function wiredParameters({ own, args }: RunningConstructor): Parameter[] {
  if (!own) return [];
  const { context } = own;
  const overloads = own.overloads.map((facts) => ({ facts, types: typesIn(facts, context, args) }));
  const longest = overloads.reduce((best, each) => (each.facts.length > best.facts.length ? each : best));
  const agrees = (types: (TypeRef | undefined)[], at: number): boolean =>
    areEqual(present(types[at]), present(longest.types[at]));
  const shorter = overloads.filter(({ types }) => types.every((_, at) => agrees(types, at)));
  const rivals = overloads.filter(({ facts }) => facts.length === longest.facts.length);

  return longest.facts.map((facts, at) => {
    const parameter = parameterOf(facts, longest.types[at], context.scope.module);
    let { dependency } = parameter;
    if (!rivals.every(({ types }) => agrees(types, at))) {
      dependency = unknown('shape', 'the overloads of the constructor give it different types');
    }
    const mayBeLeftOut =
      !facts.rest &&
      (facts.optional || shorter.some((each) => each.facts[at]?.optional ?? at >= each.facts.length));
    return { ...parameter, dependency: mayBeLeftOut ? asOptional(dependency) : dependency };
  });
}

/** The `A` of `A | undefined`. */
function present(type: TypeRef = UNKNOWN): TypeRef {
  const parts = isStructural(type, OPERATOR.union) ? type.args.filter((part) => !isNullish(part)) : [];
  return parts.length === 1 ? parts[0]! : type;
}

function typesIn(
  list: readonly ParameterFacts[],
  context: TypeContext,
  args: readonly TypeRef[],
): (TypeRef | undefined)[] {
  return list.map(({ type }) => (type === undefined ? undefined : instantiate(typeOf(type, context), args)));
}

/** `register` and the methods that may be factories, if the class or a base class has a `register`. */
export function methodsOf(start: Entity): MethodDescription[] | undefined {
  const lineage = [...lineageOf(start)];
  if (!lineage.some(({ binding }) => binding.class?.hasRegister)) return undefined;
  const methods = new Map<string, MethodDescription>();
  let args: readonly TypeRef[] = [];
  for (const entity of lineage) {
    const context = contextInside(entity);
    for (const method of entity.binding.class?.methods ?? []) {
      if (methods.has(method.name)) continue;
      // A type parameter of the method stands for its constraint.
      const unbound = contextOf(context, method, []);
      const bounds = method.typeParameters?.map((each) => typeOf(each.extends ?? 'unknown', unbound));
      methods.set(method.name, methodOf(method, contextOf(context, method, bounds), args));
    }
    const { base } = clausesOf(entity);
    args = base ? argumentsOf(instantiate(base, args)) : [];
  }
  return [...methods.values()];
}

function methodOf(method: MethodFacts, context: TypeContext, args: readonly TypeRef[]): MethodDescription {
  const types = typesIn(method.parameters, context, args);
  const declaredResult = instantiate(typeOf(method.returns ?? 'unknown', context), args);
  const isPromise = builtInName(declaredResult) === 'global#Promise';
  const result = isPromise ? (argumentsOf(declaredResult)[0] ?? UNKNOWN) : declaredResult;
  return {
    name: method.name,
    parameters: method.parameters.map((facts, at) => parameterOf(facts, types[at], context.scope.module)),
    returns: isContract(result) && namesService(result) ? result : undefined,
    async: isPromise || method.async === true,
  };
}
