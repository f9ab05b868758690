import type {
  ClassDescription,
  Declaration,
  MethodDescription,
  UnresolvedSupertype,
  ValueLocation,
} from '../../model/declaration.js';
import type { Parameter } from '../../model/dependency.js';
import type { FieldTypes } from '../../model/field-types.js';
import type { ServiceClass, Token, TypeRef, TypeReference } from '../../model/service.js';
import { languageOf } from '../../project/module-names.js';
import { isFunction, ownEntry } from '../syntax/facts.js';
import type { FileFacts, Reference } from '../syntax/facts.js';
import { hasCompanionToken } from './companion.js';
import type { DeclarationLocator } from './declaration-locator.js';
import { dataBehind, dataTypesOf } from './dependencies.js';
import { plainName } from './exports.js';
import { fieldTypesOf } from './field-types.js';
import { setOrigin } from './graph.js';
import type { Entity } from './graph.js';
import { clausesOf, heritageOf, lineageOf, unionOf } from './heritage.js';
import type { Heritage } from './heritage.js';
import { writtenAs } from './marks.js';
import { constructorOf, wiredParameters, methodsOf } from './signatures.js';
import type { RunningConstructor } from './signatures.js';
import { constraintsOf, genericOf } from './types.js';

export function describe(entity: Entity, locator: DeclarationLocator): Declaration {
  const { binding } = entity;
  if (binding.class || !(binding.interface || binding.alias || binding.enum)) {
    return new DescribedClass(entity, locator);
  }
  return new DescribedType(entity, locator);
}

/** Everything that needs another file is worked out on first use, so an unselected class costs next to nothing. */
class DescribedType implements Declaration {
  readonly name: string;
  readonly qualifiedName: string | undefined;
  readonly kind: Declaration['kind'];
  readonly file: string;
  readonly line: number | undefined;
  value: ServiceClass | Token | undefined = undefined;
  readonly #entity: Entity;
  readonly #locator: DeclarationLocator;
  #id: string | undefined;
  #heritage: Heritage | undefined;
  #constraints: [TypeRef[] | undefined] | undefined;
  #union: [TypeRef[] | undefined] | undefined;
  #location: ValueLocation | undefined;

  constructor(entity: Entity, locator: DeclarationLocator) {
    const { scope, binding } = entity;
    // What is made by a call has no name but that of its export.
    const exported = binding.class ? undefined : entity.listed?.path.at(-1);
    this.name = exported && exported !== 'default' ? exported : plainName(entity);
    this.qualifiedName = scope.namespaces.length > 0 ? [...scope.namespaces, this.name].join('.') : undefined;
    this.kind = binding.interface ? 'interface' : 'alias';
    this.file = scope.module.shown;
    this.line = binding.line;
    this.#entity = entity;
    this.#locator = locator;
    setOrigin(this, entity);
  }

  get id(): string {
    return (this.#id ??= this.#locator.idOf(this.#entity));
  }

  get package(): string | undefined {
    return this.#locator.packageNameOf(this.#entity);
  }

  get external(): boolean {
    return this.#locator.isExternal(this.#entity);
  }

  get supertypes(): readonly TypeReference[] {
    return (this.#heritage ??= heritageOf(this)).supertypes;
  }

  get constraints(): readonly TypeRef[] | undefined {
    return (this.#constraints ??= [constraintsOf(this.#entity)])[0];
  }

  get union(): readonly TypeRef[] | undefined {
    return (this.#union ??= [unionOf(this)])[0];
  }

  get exported(): boolean {
    const { scope, name } = this.#entity;
    const { script, exports } = scope.facts as FileFacts;
    if (this.kind === 'class' || this.external) return false;
    const isNamed = (each: Reference | true): boolean => each !== true && !each.from && each.path[0] === name;
    return (
      !!(script || scope.parent) ||
      ownEntry(exports, name) !== undefined ||
      Object.values(exports).some(isNamed)
    );
  }

  get behaviour(): boolean {
    const { interface: own, alias } = this.#entity.binding;
    if (this.kind === 'class' || this.external) return false;
    const object =
      own ?? (typeof alias?.type === 'object' && 'members' in alias.type ? alias.type : undefined);
    if (!object) return !!alias && isFunction(alias.type);
    return object.members.length === 0 ? !own?.extends : object.members.some(({ type }) => isFunction(type));
  }

  get dataTypes(): readonly string[] | undefined {
    return dataTypesOf(dataBehind(this.#entity));
  }

  get variance(): Declaration['variance'] {
    const variance = genericOf(this.#entity).typeParameters?.map((each) => each.variance ?? null);
    return variance?.some(Boolean) ? variance : undefined;
  }

  get unresolved(): readonly UnresolvedSupertype[] | undefined {
    return (this.#heritage ??= heritageOf(this)).unresolved;
  }

  get unresolvedArguments(): readonly UnresolvedSupertype[] | undefined {
    return (this.#heritage ??= heritageOf(this)).unresolvedArguments;
  }

  get location(): ValueLocation | undefined {
    const entity = this.#entity;
    const { binding } = entity;
    const hasValue =
      this.kind === 'class'
        ? binding.class
          ? !binding.class.declared
          : entity.listed
        : hasCompanionToken(entity);
    return hasValue ? (this.#location ??= this.#locator.locationOf(entity)) : undefined;
  }
}

/** A class, or a value that may be one. */
class DescribedClass extends DescribedType implements ClassDescription {
  override readonly kind = 'class';
  readonly abstract: boolean;
  readonly position: number | undefined;
  readonly untyped: boolean;
  readonly uncertain: boolean;
  readonly #entity: Entity;
  readonly #locator: DeclarationLocator;
  #running: [RunningConstructor | undefined] | undefined;
  #parameters: readonly Parameter[] | undefined;
  #methods: [readonly MethodDescription[] | undefined] | undefined;
  #fields: [FieldTypes | undefined] | undefined;
  #mayHaveMarks: boolean | undefined;

  constructor(entity: Entity, locator: DeclarationLocator) {
    super(entity, locator);
    const { binding, scope } = entity;
    this.abstract = binding.class?.abstract === true;
    this.position = binding.column;
    this.uncertain = !binding.class;
    this.untyped = this.uncertain || languageOf(scope.module.file) === 'javascript';
    this.#entity = entity;
    this.#locator = locator;
  }

  get script(): string | undefined {
    return this.#locator.scriptOf(this.#entity);
  }

  get hiddenConstructor(): boolean {
    const facts = this.#entity.binding.class;
    if (facts && (facts.constructors || !facts.extends)) return facts.hiddenConstructor === true;
    return this.#runningConstructor()?.own?.hidden === true;
  }

  get parameters(): readonly Parameter[] | undefined {
    const running = this.#runningConstructor();
    return running && (this.#parameters ??= wiredParameters(running));
  }

  get compiled(): boolean {
    const { module } = this.#entity.scope;
    return languageOf(module.file) === 'javascript' && module.linker.isCompiled(module);
  }

  get base(): Declaration | undefined {
    return clausesOf(this.#entity).base?.declaration;
  }

  get ownName(): boolean {
    const written = writtenAs(this.#entity, this.#locator.findScript) ?? this.#entity;
    return written.binding.class?.ownName === true;
  }

  get opaqueBase(): boolean {
    for (const entity of lineageOf(this.#entity)) if (clausesOf(entity).opaque) return true;
    return this.uncertain;
  }

  get mayHaveMarks(): boolean {
    return (this.#mayHaveMarks ??= this.#entity.scope.module.linker.mayHaveMarks(this.#entity));
  }

  get members(): string | undefined {
    return this.untyped ? undefined : (this.#entity.binding.class!.members ?? '');
  }

  get fields(): FieldTypes | undefined {
    return (this.#fields ??= [fieldTypesOf(this.#entity, this)])[0];
  }

  get methods(): readonly MethodDescription[] | undefined {
    return (this.#methods ??= [methodsOf(this.#entity)])[0];
  }

  #runningConstructor(): RunningConstructor | undefined {
    return (this.#running ??= [constructorOf(this.#entity)])[0];
  }
}
