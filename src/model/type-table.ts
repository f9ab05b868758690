import { isClassDescription, labelOf } from './declaration.js';
import type { ClassDescription, Declaration } from './declaration.js';
import { dependenciesOf } from './dependency.js';
import type { Parameter } from './dependency.js';
import { ScanwireError, withHints } from './errors.js';
import { append } from './lists.js';
import { ownStatic } from './mark-store.js';
import { TypeReference, argumentsOf, declared, isContract, isToken, kindOf } from './service.js';
import type { TypeAlias, ServiceClass, Token, TypeRef } from './service.js';

/** A name by which `contract()` can reach a type. */
interface Naming {
  readonly label: TypeAlias & Partial<Declaration>;
  readonly type: TypeReference;
}

/** What scans have read: which declaration a contract means, and which class a description belongs to. */
export class TypeTable {
  #namings = new Map<string, readonly Naming[]>();
  #learnt = new Set<Declaration>();
  #tokenIds = new Map<Token, string>();
  #classesById = new Map<string, ServiceClass>();
  #declarationsByValue = new Map<ServiceClass | Token, Declaration>();
  #descriptions = new Map<ServiceClass, ClassDescription>();
  readonly #numbers = new Map<unknown, number>();
  #sources: readonly (() => readonly ClassDescription[])[] = [];
  /** The classes of `#sources`, by their values, or by name where they were never imported. */
  #found: Map<unknown, ClassDescription[]> | undefined;

  /** True until a scan has added to it. */
  get isEmpty(): boolean {
    return this.#descriptions.size + this.#learnt.size === 0;
  }

  copy(): TypeTable {
    const copy = new TypeTable();
    copy.#namings = new Map(this.#namings);
    copy.#learnt = new Set(this.#learnt);
    copy.#tokenIds = new Map(this.#tokenIds);
    copy.#classesById = new Map(this.#classesById);
    copy.#declarationsByValue = new Map(this.#declarationsByValue);
    copy.#descriptions = new Map(this.#descriptions);
    copy.#sources = this.#sources;
    return copy;
  }

  /** Learns where to find all the classes that a scan has read, selected or not. */
  learnSource(classes: () => readonly ClassDescription[]): void {
    this.#sources = [...this.#sources, classes];
    this.#found = undefined;
  }

  /** Every class that a scan has read. */
  found(): ClassDescription[] {
    return this.#sources.flatMap((classes) => classes());
  }

  /** What was read of a class that no rule selects and no type names. One that was not imported is known by its name. */
  foundAs(type: ServiceClass): readonly ClassDescription[] {
    if (!this.#found) {
      this.#found = new Map();
      for (const each of this.found()) append(this.#found, each.value ?? each.name, each);
    }
    return this.#found.get(type) ?? this.#found.get(type.name) ?? [];
  }

  /** Learns a loaded class, with the types that it implements and takes. */
  learnClass(description: ClassDescription): void {
    const value = description.value as ServiceClass;
    if (!description.untyped || !this.#descriptions.get(value)?.id)
      this.#descriptions.set(value, description);
    if (!description.id) return;
    this.learn(declared(description));
    for (const supertype of description.supertypes) this.learn(supertype);
    description.constraints?.forEach((constraint) => this.learn(constraint));
    this.#learnParameters(description.parameters);
    for (const method of description.methods ?? []) {
      this.#learnParameters(method.parameters);
      if (method.returns) this.learn(method.returns);
    }
  }

  #learnParameters(parameters: readonly Parameter[] | undefined): void {
    for (const found of dependenciesOf(parameters)) if ('type' in found && found.type) this.learn(found.type);
  }

  /** Makes a type, and its type arguments, known by name. */
  learn(type: TypeRef): void {
    for (const argument of argumentsOf(type)) this.learn(argument);
    if (!isContract(type) || !type.declaration) return;
    const { declaration, alias } = type;
    if (alias) this.#name(alias.name, alias, type);
    if (this.#learnt.has(declaration)) return;
    this.#learnt.add(declaration);
    this.#name(declaration.name, declaration, declared(declaration));
    if (declaration.qualifiedName) this.#name(declaration.qualifiedName, declaration, declared(declaration));
    this.learnValue(declaration);
  }

  /** Ties a declaration to its class or companion token, once that is loaded. */
  learnValue(declaration: Declaration): void {
    const { value, id } = declaration;
    if (value && !this.#declarationsByValue.has(value)) this.#declarationsByValue.set(value, declaration);
    if (isToken(value)) this.#tokenIds.set(value, id);
    else if (value && isClassDescription(declaration)) this.#classesById.set(id, value);
  }

  #name(name: string, label: TypeAlias, type: TypeReference): void {
    const known = this.#namings.get(name) ?? [];
    const same = (other: Naming): boolean =>
      other.type.declaration === type.declaration &&
      other.label.file === label.file &&
      other.label.package === label.package;
    if (!known.some(same)) this.#namings.set(name, [...known, { label, type }]);
  }

  describe(type: ServiceClass): ClassDescription | undefined {
    return this.#descriptions.get(type);
  }

  /** The declaration of a class or companion token that scanned code names, described or not. */
  declarationOfClass(type: ServiceClass | Token): Declaration | undefined {
    // A source may load a value after its declaration was learnt.
    return this.#declarationsByValue.get(type) ?? [...this.#learnt].find((each) => each.value === type);
  }

  /** Every interface, alias and class that scanned code names. */
  declarations(): Iterable<Declaration> {
    return this.#learnt;
  }

  /** Every class that a scan has described. */
  descriptions(): Iterable<ClassDescription> {
    return this.#descriptions.values();
  }

  /** A contract with the declaration that its name means. One that fits none stays as it is: a service by name. */
  bind<Type extends TypeRef>(type: Type): Type | TypeReference {
    if (!isContract(type) || type.declaration) return type;
    const { name, from, args } = type;
    let fits = (this.#namings.get(name) ?? []).filter(({ label }) => !from || isFrom(label, from));
    // A contract means an interface before a class, and a project's type before JavaScript's.
    for (const isSecondChoice of [(of: Declaration) => of.global, isClassDescription]) {
      const preferred = fits.filter((fit) => !isSecondChoice(fit.type.declaration!));
      if (preferred.length > 0) fits = preferred;
    }
    const distinct = new Map(fits.map((fit) => [this.keyOf(fit.type), fit]));
    if (distinct.size > 1) throw ambiguousContract(type, [...distinct.values()]);
    const found = fits[0]?.type;
    if (!found) return type;
    return args.length > 0 ? new TypeReference(found.name, from, args, found.declaration) : found;
  }

  /** Equal for two types exactly when they are the same class, token or declaration. Type arguments do not count. */
  identify(given: TypeRef): unknown {
    if (typeof given === 'function') return ownStatic(given, '~id') ?? given;
    if (isToken(given)) return this.#tokenIds.get(given) ?? given;
    if (!isContract(given)) return `${kindOf(given)} ${given.name}`;
    const { declaration, name, from = '' } = this.bind(given);
    if (!declaration) return `contract ${JSON.stringify([name, from])}`;
    const { id, value } = declaration;
    const runtime = declaration.global
      ? ownStatic(globalThis, declaration.name)
      : (value ?? this.#classesById.get(id));
    return typeof runtime === 'function' ? this.identify(runtime as ServiceClass) : id;
  }

  /** Equal for two types exactly when they are the same, type arguments included. */
  keyOf(type: TypeRef): string {
    const bound = this.bind(type);
    const identity = this.identify(bound);
    if (!this.#numbers.has(identity)) this.#numbers.set(identity, this.#numbers.size);
    return `${this.#numbers.get(identity)}<${argumentsOf(bound).map((argument) => this.keyOf(argument))}>`;
  }
}

function isFrom(label: Naming['label'], from: string): boolean {
  const bare = (path: string): string =>
    `/${path.replaceAll('\\', '/').replace(/^\.?\/|(\.d)?\.[cm]?[jt]sx?$/g, '')}`;
  const paths = [label.file, label.id?.split('#')[0]];
  return label.package === from || paths.some((path) => path && bare(path).endsWith(bare(from)));
}

function ambiguousContract(type: TypeReference, fits: readonly Naming[]): ScanwireError {
  const candidates = fits.map((fit) => labelOf(fit.label)).sort();
  const { file, external, package: holder } = fits[0]!.label;
  const message = withHints(
    `contract("${type.name}") fits ${fits.length} declarations:`,
    ...candidates,
    `Say which one, as in contract("${type.name}", "${(external ? holder : file) ?? holder}").`,
  );
  return new ScanwireError('ambiguous-contract', message, { service: type, candidates });
}
