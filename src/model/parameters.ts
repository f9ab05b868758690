import { badArgument } from './arguments.js';
import { lacksDeclarationFile } from './declaration.js';
import { dependenciesOf, dependencyOn, injectedBy, withoutOptional } from './dependency.js';
import type { Dependency, Injection, Parameter } from './dependency.js';
import { lineage } from './lineage.js';
import { ownMemberMarks, ownRecord, ownStatic, reflectedTypes, unproxied } from './mark-store.js';
import type { FieldMark } from './mark-store.js';
import type { NamedArguments } from './provider.js';
import { argumentsOf, declarationOf, isContract, isService } from './service.js';
import type { Class, ServiceClass, TypeRef } from './service.js';
import { writtenParameters } from './signature.js';
import type { WrittenParameter } from './signature.js';
import type { TypeTable } from './type-table.js';

/** Each thing that can say what a function takes, strongest first. */
interface ParameterSources {
  listed?: readonly (Dependency | undefined)[];
  marked?: readonly (Dependency | undefined)[];
  declared?: readonly Parameter[];
  reflected?: readonly unknown[];
}

/** While compiling, stands for an argument that is read at run time, and may prove to be undefined then. */
export interface LateArgument extends Injection {
  readonly mayBeUndefined: true;
}

const NONE: readonly never[] = [];
const UNTYPED: Dependency = { kind: 'unknown', reason: 'its type is not known', untyped: true };

/** What `design:paramtypes` holds for types that are no service. */
const ERASED: readonly unknown[] = [
  Object,
  String,
  Number,
  Boolean,
  Array,
  Function,
  Promise,
  Symbol,
  BigInt,
];

/** `holder` is the call that was given the list, or the class that has it as `static inject`. */
export function explicitList(holder: string | ServiceClass, list: unknown): Dependency[] {
  if (!Array.isArray(list)) throw badArgument(callOf(holder), 'an array of services', list);
  return Array.from(list, (entry) => listedDependency(holder, entry));
}

function listedDependency(holder: string | ServiceClass, type: unknown): Dependency {
  return isService(type) ? { kind: 'one', type } : dependencyOn(callOf(holder), type);
}

function callOf(holder: string | ServiceClass): string {
  return typeof holder === 'string' ? holder : `${holder.name}.inject`;
}

/**
 * What the constructor that runs for `type` asks for, from every source but named arguments.
 * `complete` includes trailing parameters with defaults, which only named arguments need.
 */
export function constructorParameters(
  type: Class,
  types: TypeTable,
  listed?: readonly Dependency[],
  complete = false,
): readonly Parameter[] {
  const own = !listed && !complete && types.isEmpty && completeList(type);
  if (own) return own;
  const sources: ParameterSources = { listed, marked: undefined, declared: undefined, reflected: undefined };
  const classes = lineage(type);
  let owner: ServiceClass = type;
  for (let at = 0; at < classes.length; at++) {
    const each = classes[at]!;
    const description = types.describe(each);
    const list = ownStatic(each, 'inject');
    // Old-style and built-in bases, such as EventEmitter, do not show which parameters are optional.
    if (
      at > 0 &&
      !list &&
      !description &&
      !/^class\b/.test(Function.prototype.toString.call(unproxied(each)))
    )
      break;
    owner = each;
    if (list !== undefined) sources.listed ??= explicitList(each, list);
    const marked = ownRecord(each)?.parameters;
    if (marked?.length) sources.marked ??= marked;
    // A declaration file shows `const X = class {…}` only as a value with a constructor type.
    if (
      description &&
      (!description.untyped || (description.uncertain && !lacksDeclarationFile(description)))
    )
      sources.declared ??= description.parameters;
    if ((sources.listed?.length ?? -1) < each.length) sources.reflected ??= reflectedTypes(each);
    const base = classes[at + 1];
    if (!base || !inheritsParameters(each, base, sources)) break;
  }
  return mergeSources(owner, sources, complete);
}

/** A fast path for wiring by hand: when `static inject` has an entry for each parameter, no other source is read. */
function completeList(type: Class): Parameter[] | undefined {
  const list = ownStatic(type, 'inject');
  if (!Array.isArray(list) || list.length !== Reflect.get(type, 'length')) return undefined;
  // A base class or a marked parameter with a default could add to it.
  if (Object.getPrototypeOf(type) !== Function.prototype || ownRecord(type)) return undefined;
  const parameters = new Array<Parameter>(list.length);
  for (let at = 0; at < list.length; at++)
    parameters[at] = new ListedParameter(listedDependency(type, list[at]), type, at);
  return parameters;
}

function inheritsParameters(type: ServiceClass, base: ServiceClass, known: ParameterSources): boolean {
  if (type.length > 0 && (known.listed ?? known.marked ?? known.declared ?? known.reflected)) return false;
  const names = (of: ServiceClass): string | undefined =>
    writtenParameters(of)
      ?.map((each) => each.name)
      .join();
  const own = names(type);
  return own === undefined || (own !== '' && own === names(base));
}

/** An entry of a complete explicit list. Its name is read from the function's text only when someone asks. */
class ListedParameter implements Parameter {
  constructor(
    readonly dependency: Dependency,
    private readonly owner: object,
    private readonly index: number,
  ) {}

  get name(): string {
    return writtenParameters(this.owner)?.[this.index]?.name ?? '';
  }
}

/** For each parameter of `owner`, the strongest source that knows it. */
export function mergeSources(
  owner: { readonly length: number },
  sources: ParameterSources,
  complete = false,
): readonly Parameter[] {
  const { listed = NONE, marked = NONE, declared, reflected = NONE } = sources;
  const explicit = Math.max(listed.length, marked.length);
  if (declared && explicit + reflected.length === 0) return declared;
  if (!declared && !complete && listed.length === owner.length && marked.length + reflected.length === 0) {
    return listed.map((dependency, index) => new ListedParameter(dependency!, owner, index));
  }
  const written = declared ?? writtenParameters(owner)?.map(fromText) ?? [];
  return Array.from({ length: Math.max(written.length, explicit) }, (_, index) => {
    const parameter = written[index] ?? { name: '', dependency: UNTYPED };
    const own = parameter.dependency;
    const core = withoutOptional(own);
    const given = listed[index] ?? marked[index];
    const found =
      given ?? (core.kind === 'unknown' && !parameter.rest ? fromReflection(reflected[index]) : undefined);
    if (!found) return parameter;
    const dependency = own.kind === 'optional' && !parameter.rest ? { ...own, of: found } : found;
    return { ...parameter, dependency, declared: own, rest: parameter.rest && found.kind === 'list' };
  });
}

function fromText({ name, hasDefault, rest, properties }: WrittenParameter): Parameter {
  const dependency: Dependency = properties
    ? { kind: 'object', properties: properties.map(fromText) }
    : UNTYPED;
  return { name, rest, dependency: hasDefault ? { kind: 'optional', of: dependency } : dependency };
}

function fromReflection(type: unknown): Dependency | undefined {
  return typeof type === 'function' && !ERASED.includes(type)
    ? { kind: 'one', type: type as Class }
    : undefined;
}

/** The fields marked with `@inject`, a base class's first. */
export function injectedFields(type: ServiceClass): readonly FieldMark[] {
  const base = Object.getPrototypeOf(type) as ServiceClass | null;
  const own = ownMemberMarks(type, 'fields');
  return base?.prototype ? [...injectedFields(base), ...own] : own;
}

/** Puts named arguments in place. `accepted` receives each name that a parameter or property took. */
export function withNamedArguments(
  parameters: readonly Parameter[],
  args: NamedArguments,
  accepted: Set<string>,
): Parameter[] {
  const inside = (dependency: Dependency): Dependency => {
    if (dependency.kind === 'optional') return { ...dependency, of: inside(dependency.of) };
    if (dependency.kind !== 'object') return dependency;
    const before = accepted.size;
    const properties = withNamedArguments(dependency.properties, args, accepted);
    return accepted.size > before ? { kind: 'object', properties } : { ...dependency, properties };
  };
  return parameters.map(({ name, dependency, declared = dependency, rest, file, line }) => {
    const isGiven = Object.hasOwn(args, name);
    if (isGiven) accepted.add(name);
    const filled = isGiven ? givenFor(dependency, args[name]) : inside(dependency);
    return { name, dependency: filled, declared, rest, file, line };
  });
}

function givenFor(declared: Dependency, value: unknown): Dependency {
  // An unset variable must not slip through as a silent undefined.
  if (value === undefined) return declared;
  const injected = injectedBy(value);
  if (!injected) return { kind: 'value', value };
  if (namesOwnType(injected, declared)) return declared;
  const keepsDefault = declared.kind === 'optional' && (value as LateArgument).mayBeUndefined;
  return keepsDefault ? { ...declared, of: injected } : injected;
}

/** Whether it is `use(T)` for a parameter that is declared as `T[]`, `T<U>`, `Factory<T>` or the like, which keeps its form. */
function namesOwnType(injected: Dependency, declared: Dependency): boolean {
  const dependency = withoutOptional(declared);
  const isPlain =
    dependency.kind === 'one' ? argumentsOf(dependency.type).length === 0 : dependency.kind === 'object';
  if (isPlain || injected.kind !== 'one' || injected.key !== undefined) return false;
  const { type } = injected;
  if (argumentsOf(type).length > 0) return false;
  const isNamed = (own: TypeRef | undefined): boolean =>
    isContract(type) ? own?.name === type.name : (declarationOf(own)?.value ?? own) === type;
  return dependenciesOf([{ dependency }]).some((each) => 'type' in each && isNamed(each.type));
}

/** The names that named arguments can use. */
export function parameterNames(parameters: readonly Parameter[]): string[] {
  return parameters.flatMap(({ name, dependency }) => {
    const core = withoutOptional(dependency);
    return [name, ...(core.kind === 'object' ? parameterNames(core.properties) : [])].filter(Boolean);
  });
}
