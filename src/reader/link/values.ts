import { argumentsOf, declarationOf, declared, structural } from '../../model/service.js';
import type { TypeRef, TypeReference } from '../../model/service.js';
import { OPERATOR, isComputedOperator, isReference } from '../syntax/facts.js';
import type {
  ClassFacts,
  FunctionSyntax,
  ParameterFacts,
  Reference,
  Signature,
  TypeSyntax,
  ValueSyntax,
} from '../syntax/facts.js';
import { MAX_LOCAL_LENGTH } from '../syntax/value-syntax.js';
import { isScanwire } from './companion.js';
import { originOf } from './graph.js';
import type { Entity } from './graph.js';
import { lookUpName } from './lookup.js';
import { UNKNOWN, broken, builtInName, compound, isBroken, isStructural, tooLarge } from './type-refs.js';
import { contextInside, contextOf, typeOf, typeOfEntity, typesOf } from './types.js';
import type { TypeContext } from './types.js';

/** A constructor with parameters of its own. */
export interface OwnConstructor {
  readonly overloads: readonly (readonly ParameterFacts[])[];
  readonly context: TypeContext;
  readonly hidden?: boolean;
}

/** What syntax tells of a value that may be a class. */
export interface InferredValue {
  /** Absent when syntax cannot tell. */
  readonly isClass?: boolean;
  /** What its instances are. Some may be broken. */
  readonly instances: readonly TypeRef[];
  /** Its constructor, or the class whose constructor gets the arguments. */
  readonly constructs?: OwnConstructor | TypeReference;
  /** True when it is the one class in `instances`, not something made from it. */
  readonly exact?: boolean;
}

interface Frame extends TypeContext {
  /** The arguments of the function being followed. */
  readonly args?: readonly InferredValue[];
  /** The classes that its type parameters stand for. */
  readonly classes?: ReadonlyMap<string, InferredValue>;
  /** Those of `extends Base<…>`, for a generic constructor type. */
  readonly typeArgs?: TypeRef[];
}

const NO_CLASS: InferredValue = { isClass: false, instances: [] };
const UNDECIDED: InferredValue = { instances: [] };
/** Each function may call the next one twice. Real mixins need a few dozen steps. */
const MAX_STEPS = 10_000;
/** Values are followed by recursion. */
const MAX_DEPTH = 500;

/** Follows an expression through names, mixins and constructor types. `local` reads no installed package. */
export function inferValue(
  value: ValueSyntax,
  context: TypeContext,
  typeArgs?: TypeRef[],
  local = false,
): InferredValue {
  const analyser = new ClassValueAnalyser(local);
  return analyser.withLimit(analyser.value(value, context, typeArgs));
}

/** What a class's `extends` and `implements` clauses say of its instances and its constructor. */
export function inferClass(
  facts: ClassFacts,
  context: TypeContext,
): InferredValue & { base?: InferredValue } {
  const analyser = new ClassValueAnalyser(false);
  return analyser.withLimit(analyser.class(facts, context));
}

class ClassValueAnalyser {
  #steps = 0;
  #pastLimit: string | undefined;
  /** What is being followed, since functions and types may lead back to themselves. */
  readonly #active = new Set<object>();

  constructor(private readonly local: boolean) {}

  /** A class whose bases were not followed to their end may be anything. */
  withLimit<Result extends InferredValue>(result: Result): Result {
    if (!this.#pastLimit || !result.isClass) return result;
    return { ...result, instances: [...result.instances, tooLarge('a mixin', this.#pastLimit)] };
  }

  private step<Result>(syntax: object, follow: () => Result): Result | undefined {
    const isPast = ++this.#steps > MAX_STEPS || this.#active.size >= MAX_DEPTH;
    if (isPast)
      this.#pastLimit = `it takes more than ${MAX_STEPS} steps, or ${MAX_DEPTH} inside each other, to follow`;
    if (isPast || this.#active.has(syntax)) return undefined;
    this.#active.add(syntax);
    const result = follow();
    this.#active.delete(syntax);
    return result;
  }

  value(value: ValueSyntax, frame: Frame, typeArgs: TypeRef[] = []): InferredValue {
    if (value === 'too-large')
      this.#pastLimit = `a variable in it unfolds to more than ${MAX_LOCAL_LENGTH} characters`;
    if (typeof value === 'string') return value === 'not-a-class' ? NO_CLASS : UNDECIDED;
    return this.step(value, () => this.expression(value, frame, typeArgs)) ?? UNDECIDED;
  }

  private expression(value: ValueSyntax & object, frame: Frame, typeArgs: TypeRef[]): InferredValue {
    if ('path' in value) return this.named(value, frame, typeArgs);
    if ('class' in value) return this.class(value.class, contextOf(frame, value.class, typeArgs), frame);
    if ('type' in value) return this.type(value.type, { ...frame, typeArgs });
    if ('parameter' in value) return frame.args?.[value.parameter] ?? UNDECIDED;
    if ('result' in value) return NO_CLASS;
    if ('call' in value) return this.call(value.call, value.args, typesOf(value.typeArgs, frame), frame);
    return { ...isEitherClass(value.either.map((each) => this.value(each, frame))), instances: [] };
  }

  class(facts: ClassFacts, context: TypeContext, frame?: Frame): InferredValue & { base?: InferredValue } {
    const inner = { ...frame, ...context };
    const base = facts.extends && this.value(facts.extends, inner, typesOf(facts.extendsArgs, inner));
    const own = { overloads: facts.constructors ?? [[]], context, hidden: facts.hiddenConstructor };
    return {
      isClass: true,
      instances: [...(base?.instances ?? []), ...typesOf(facts.implements, inner)],
      constructs: facts.constructors || !base ? own : base.constructs,
      base,
    };
  }

  private named(reference: Reference, { scope }: Frame, typeArgs: TypeRef[]): InferredValue {
    const found = lookUpName(scope, reference, 'value', this.local);
    if ('problem' in found) return { instances: [broken(reference.path.join('.'), found)] };
    if ('namespace' in found) return NO_CLASS;
    if ('unread' in found) {
      const { specifier, path } = found.unread;
      if (!/^[A-Z]|^default$/.test(path.at(-1) ?? 'default') || (!specifier && path[0] === 'process'))
        return NO_CLASS;
      const type = declared(scope.module.linker.placeholderOf(found.unread, 'class', reference), typeArgs);
      return { instances: [type], constructs: type, exact: true };
    }
    const { entity, rest, route } = found;
    const { binding } = entity;
    if (rest) return this.member(entity, rest);
    if (binding.class) {
      const type = typeOfEntity(entity, typeArgs, route) as TypeReference;
      return { isClass: true, instances: [type], constructs: type, exact: true };
    }
    if (!binding.value || isReference(binding.value)) return binding.value ? UNDECIDED : NO_CLASS;
    const inferred = this.value(binding.value, { scope: entity.scope }, typeArgs);
    return { ...inferred, exact: false };
  }

  /** A property of a value whose type is written out, as that of a package's default export often is. */
  private member({ binding, scope }: Entity, [name, ...deeper]: readonly string[]): InferredValue {
    const { value } = binding;
    const type = typeof value === 'object' && 'type' in value ? value.type : undefined;
    const members = typeof type === 'object' && 'members' in type && deeper.length === 0 ? type.members : [];
    const member = members.find((each) => each.name === name);
    if (member) return this.type(member.type, { scope });
    return binding.enum ? NO_CLASS : UNDECIDED;
  }

  private call(callee: ValueSyntax, syntax: ValueSyntax[], typeArgs: TypeRef[], frame: Frame): InferredValue {
    const args = syntax.map((arg) => this.value(arg, frame));
    const found = isReference(callee) ? lookUpName(frame.scope, callee, 'value', this.local) : undefined;
    // A call that cannot be followed is more likely to give a class when it was given one.
    const unfollowed = args.some(({ isClass }) => isClass) ? UNDECIDED : NO_CLASS;
    if (found && 'unread' in found) {
      const { specifier, path } = found.unread;
      if (specifier === undefined)
        return path.join('.') === 'Object.assign' ? (args[0] ?? NO_CLASS) : unfollowed;
      return specifier.startsWith('node:') || isScanwire(specifier) ? NO_CLASS : UNDECIDED;
    }
    const entity = found && 'entity' in found ? found.entity : undefined;
    if (found && 'entity' in found && found.rest) return found.entity.binding.class ? UNDECIDED : unfollowed;
    if (callee === 'not-a-class') return unfollowed;

    const target = this.callable(
      entity ? entity.binding.value : callee,
      entity ? { scope: entity.scope } : frame,
    );
    if (!target) return UNDECIDED;
    const { result, typeParameters = [], parameterTypes = [] } = target.function;
    const classes = new Map<string, InferredValue>();
    const typeArguments = typeParameters.map(({ name, default: fallback }, index) => {
      const isVariable = (type?: TypeSyntax): boolean => isReference(type) && type.path.join() === name;
      const whole = args[parameterTypes.findIndex(isVariable)];
      if (whole) classes.set(name, whole);
      if (whole?.exact) return structural('typeof', whole.instances);
      const instance = args[parameterTypes.findIndex((type) => isVariable(instanceSyntaxOf(type)))];
      if (instance?.instances.length)
        return typeArgs[index] ?? compound(OPERATOR.intersection, instance.instances);
      return (
        typeArgs[index] ??
        (fallback && !whole ? typeOf(fallback, contextOf(target.context, target.function, [])) : UNKNOWN)
      );
    });
    const context = contextOf(target.context, target.function, typeArguments);
    const made = this.value(result, { ...context, args, classes });
    // A constructor type such as `new (...args: any[]) => T` does not say whose constructor it is.
    const source = args.find(({ instances: [type] }) => type && made.instances.includes(type));
    return { ...made, constructs: made.constructs ?? source?.constructs, exact: false };
  }

  private callable(
    value: ValueSyntax | undefined,
    context: TypeContext,
  ): { function: FunctionSyntax; context: TypeContext } | undefined {
    if (typeof value !== 'object') return undefined;
    if ('result' in value) return { function: value, context };
    if (!('type' in value) || typeof value.type === 'string') return undefined;
    const { type } = value;
    if ('operator' in type && type.operator.endsWith('=>')) {
      return { function: { result: { type: type.args.at(-1)! } }, context };
    }
    if ('members' in type) return type.call && { function: functionOf(type.call), context };
    const named = 'path' in type ? typeOf(type, context) : undefined;
    const entity = originOf(declarationOf(named));
    const body = entity?.binding.interface ?? entity?.binding.alias?.type;
    return body
      ? this.step(entity!, () => this.callable({ type: body }, contextInside(entity!, argumentsOf(named!))))
      : undefined;
  }

  /** What the type of a value says. */
  private type(syntax: TypeSyntax, frame: Frame): InferredValue {
    if (typeof syntax === 'string') return syntax === 'any' || syntax === 'unknown' ? UNDECIDED : NO_CLASS;
    return this.step(syntax, () => this.compoundType(syntax, frame)) ?? UNDECIDED;
  }

  private compoundType(syntax: TypeSyntax & object, frame: Frame): InferredValue {
    if ('typeof' in syntax)
      return { ...this.named(syntax.typeof, frame, frame.typeArgs ?? []), exact: false };
    if ('members' in syntax)
      return syntax.construct ? this.constructorType(syntax.construct, frame) : NO_CLASS;
    if ('path' in syntax) return frame.classes?.get(syntax.path.join('.')) ?? this.namedType(syntax, frame);
    const { operator, args } = syntax;
    if (operator !== OPERATOR.intersection && operator !== OPERATOR.union) {
      const isMapped = operator.startsWith('{');
      return isComputedOperator(operator) && !isMapped ? UNDECIDED : NO_CLASS;
    }
    const parts = args.map((part) => this.type(part, frame));
    if (operator === OPERATOR.union) return { ...isEitherClass(parts), instances: [] };
    const constructs = parts.find((part) => part.constructs)?.constructs;
    return { ...isEitherClass(parts), instances: parts.flatMap((part) => part.instances), constructs };
  }

  private namedType(syntax: Reference, frame: Frame): InferredValue {
    const found = this.local ? lookUpName(frame.scope, syntax, 'type', true) : undefined;
    if (found && 'unread' in found) return UNDECIDED;
    const type = typeOf(syntax, frame);
    const entity = originOf(declarationOf(type));
    if (!entity) {
      const isKnown = isStructural(type)
        ? type !== UNKNOWN && !isBroken(type)
        : builtInName(type) !== undefined;
      const isOpen = /^global#(Function|ReturnType|\w+Constructor)$/.test(builtInName(type) ?? '');
      return isKnown && !isOpen ? NO_CLASS : UNDECIDED;
    }
    const context = { ...contextInside(entity, argumentsOf(type)), typeArgs: frame.typeArgs };
    const { interface: object, alias } = entity.binding;
    if (alias) return this.type(alias.type, context);
    if (object?.construct) return this.constructorType(object.construct, context);
    return (
      object?.extends?.map((base) => this.type(base, context)).find(({ isClass }) => isClass) ?? NO_CLASS
    );
  }

  private constructorType(signature: Signature, outer: Frame): InferredValue {
    const context = contextOf(outer, signature, outer.typeArgs ?? []);
    const instance = typeOf(signature.returns ?? 'any', context);
    const isOpen = signature.parameters.length === 1 && signature.parameters[0]!.rest;
    return {
      isClass: true,
      instances: isStructural(instance, OPERATOR.intersection) ? instance.args : [instance],
      constructs: isOpen ? undefined : { overloads: [signature.parameters], context },
    };
  }
}

function isEitherClass(parts: readonly InferredValue[]): Pick<InferredValue, 'isClass'> {
  if (parts.some(({ isClass }) => isClass)) return { isClass: true };
  return parts.every(({ isClass }) => isClass === false) ? { isClass: false } : {};
}

function functionOf({ typeParameters, parameters, returns = 'any' }: Signature): FunctionSyntax {
  return {
    typeParameters,
    parameterTypes: parameters.map(({ type = 'any' }) => type),
    result: { type: returns },
  };
}

/** The `T` of `Constructor<T>` or of `new () => T`. */
function instanceSyntaxOf(type: TypeSyntax): TypeSyntax | undefined {
  if (typeof type === 'string') return undefined;
  return 'members' in type ? type.construct?.returns : 'path' in type ? type.args?.[0] : undefined;
}
