import type { Declaration } from '../../model/declaration.js';
import { argumentsOf, declarationOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import { Formats } from '../../project/manifest.js';
import { isDeclarationFile, isTypeScript } from '../../project/module-names.js';
import { originOf } from '../../reader/link/graph.js';
import type { Entity } from '../../reader/link/graph.js';
import { lookUpName } from '../../reader/link/lookup.js';
import { membersOfType } from '../../reader/link/members.js';
import { constructorOf } from '../../reader/link/signatures.js';
import { builtInName, instantiate, isStructural } from '../../reader/link/type-refs.js';
import { typeOf } from '../../reader/link/types.js';
import { OPERATOR, isReference } from '../../reader/syntax/facts.js';
import type { ParameterFacts } from '../../reader/syntax/facts.js';
import { propertyKey } from '../shared/code.js';
import type { TypeText } from '../shared/code.js';
import type { Place } from '../shared/generator.js';
import type { ImportFinder } from '../shared/import-finder.js';
import type { Imports } from '../shared/imports.js';
import { quote } from '../shared/names.js';

/** `unknown` is left out, since the reader also gives it for a type that it cannot read. */
const KEYWORD = /^(string|number|boolean|bigint|symbol|object|null|undefined|void|any|true|false)$/;
/** The global types that every project's `lib` has. */
const GENERIC_GLOBAL = /^global#(Promise|(Readonly)?(Map|Set)|Record|Pick|Omit|Partial|Required|Readonly)$/;
const PLAIN_GLOBAL = /^global#(Date|RegExp|Error)$/;
const WRAPPER = /^scanwire#(Lazy|Keyed|Factory)$/;

/**
 * Writes the parameters of constructors as types, for the compiler to hold against the classes. A sound program
 * must compile, so whatever cannot be written for certain becomes `never`, which every parameter accepts.
 */
export class ConstructorTypes {
  readonly #formats = new Formats();
  readonly #isCatalogModule: boolean;
  /** The imported classes whose types the compiler will find. */
  readonly #classes = new Map<Entity, Declaration>();
  readonly #entities = new Map<Declaration, Entity>();
  /** For an interface, one of those classes that implements it. */
  readonly #implementations = new Map<Entity | undefined, Declaration>();

  constructor(
    typed: readonly Declaration[],
    private readonly finder: ImportFinder,
    private readonly imports: Imports,
    place: Place,
  ) {
    this.#isCatalogModule = this.#isModule(place.out);
    for (const each of typed) {
      const file = place.standIns.fileOf(each);
      const entity = file && place.standIns.outlines.find(file, each.id, 'value')?.entity;
      const facts = entity && entity.binding.class;
      if (!facts) continue;
      this.#classes.set(entity, each);
      this.#entities.set(each, entity);
      // Under skipLibCheck, nothing proves the `implements` of a declaration file.
      if (facts.typeParameters || isDeclarationFile(file)) continue;
      for (const written of facts.implements ?? [])
        this.#implementations.set(originOf(declarationOf(typeOf(written, entity))), each);
    }
  }

  /** A tuple. Nothing for a class without one public signature that the reader and the compiler see alike. */
  parametersOf(declaration: Declaration): string | undefined {
    const entity = this.#entities.get(declaration);
    const running = entity && !declaration.abstract && hasPlainLineage(entity) && constructorOf(entity);
    if (!running) return undefined;
    const { own, args } = running;
    if (!own) return '[]';
    if (own.hidden || own.overloads.length > 1) return undefined;

    const parameters = own.overloads[0]!;
    const types = parameters.map(({ type = 'unknown' }) => instantiate(typeOf(type, own.context), args));
    // A rest parameter of another type, such as a tuple, may stand for any number of them.
    if (parameters.at(-1)?.rest && !isStructural(types.at(-1)!, OPERATOR.array)) return undefined;
    const lastRequired = parameters.findLastIndex(({ optional, rest }) => !optional && !rest);
    const elements = parameters.map((parameter, at) => {
      const text = this.#parameter(parameter, types[at]!, own.context.scope.module.file);
      return parameter.rest ? `...${text}` : at > lastRequired ? `${text}?` : text;
    });
    return `[${elements.join(', ')}]`;
  }

  #parameter({ type: written, optional, pattern }: ParameterFacts, type: TypeRef, user: string): string {
    // In `box = new Box(1)` the compiler infers type arguments, where the reader takes the defaults.
    if (optional && isReference(written) && !written.args && argumentsOf(type).length > 0) return 'never';
    // The type of a destructured parameter is often not exported, so its members are written out.
    return (
      (pattern && (this.#exact(type, user)?.() ?? this.#object(type, user))) ?? this.#subtype(type, user)
    );
  }

  /** The type, or one that is assignable to it. The reader drops `readonly`, and the signatures of functions. */
  #subtype(type: TypeRef, user: string): string {
    const parts = (): string[] => argumentsOf(type).map((part) => this.#subtype(part, user));
    if (isStructural(type, OPERATOR.array)) return `${parts()[0]}[]`;
    if (isStructural(type, OPERATOR.thunk)) return `(() => ${parts()[0]})`;
    if (isJoined(type)) return `(${parts().join(` ${type.name} `)})`;
    const exact = this.#exact(type, user);
    if (exact) return exact();
    if (isStructural(type)) return this.#object(type, user) ?? 'never';
    const entity = argumentsOf(type).length === 0 ? originOf(declarationOf(type)) : undefined;
    const implementation = entity && this.#implementations.get(entity);
    return implementation ? this.#instanceOf(implementation) : 'never';
  }

  #object(type: TypeRef, user: string): string | undefined {
    const { byName, complete } = membersOfType(type);
    if (!complete || isJoined(type)) return undefined;
    const members = [...byName.values()].map(
      (each) => `${propertyKey(each.name)}${each.optional ? '?' : ''}: ${this.#subtype(each.type, user)}`,
    );
    return members.length > 0 ? `{ ${members.join('; ')} }` : undefined;
  }

  /** Exactly this type: in a type argument, a subtype will not do. `user` is the file that names it. */
  #exact(type: TypeRef, user: string): TypeText | undefined {
    const args = argumentsOf(type).map((each) => this.#exact(each, user));
    if (!args.every((each) => each !== undefined)) return undefined;
    const joined = (separator: string): string => args.map((each) => each()).join(separator);
    if (isJoined(type)) return () => `(${joined(` ${type.name} `)})`;
    if (isStructural(type)) {
      if (/^'[^']*'$/.test(type.name)) return () => quote(type.name.slice(1, -1));
      return KEYWORD.test(type.name) ? () => type.name : undefined;
    }
    const name = this.#name(type, user);
    return name && (() => name() + (args.length > 0 ? `<${joined(', ')}>` : ''));
  }

  #name(type: TypeRef, user: string): TypeText | undefined {
    const { name } = type;
    const isGeneric = argumentsOf(type).length > 0;
    const builtIn = builtInName(type) ?? '';
    if ((isGeneric ? GENERIC_GLOBAL : PLAIN_GLOBAL).test(builtIn)) return () => `globalThis.${name}`;
    if (WRAPPER.test(builtIn)) return () => this.imports.type('scanwire', [name], name);

    const declaration = declarationOf(type);
    const entity = originOf(declaration);
    if (!declaration || !entity || !isTypeScript(entity.scope.module.file)) return undefined;
    const { file } = entity.scope.module;
    const { binding } = entity;
    // `const Made = class {}` declares no type, and the reader does not tell it from a class statement.
    const isInstance = binding.class && !isGeneric && !binding.interface && !binding.namesInstances;
    const imported = isInstance && this.#classes.get(entity);
    // A package may have one declaration file for `import` and another for `require`.
    if (imported && (!isDeclarationFile(file) || this.#isModule(user) === this.#isCatalogModule))
      return () => this.#instanceOf(imported);
    // Under node16, CommonJS needs an attribute for a type of an ES module, which older compilers refuse.
    if (!this.#isCatalogModule && this.#isModule(file)) return undefined;
    const exported = this.finder.typeImportOf(file, declaration);
    if (!exported) return undefined;
    const local = (): string => this.imports.type(exported.specifier, exported.path, declaration.name);
    return isInstance ? () => `(typeof ${local()})['prototype']` : local;
  }

  /** Whether the compiler takes a file for an ES module. */
  #isModule(file: string): boolean {
    return this.#formats.declared(file) === 'import';
  }

  /** Unlike `InstanceType`, the prototype also serves a class with a private constructor. */
  #instanceOf({ value, name }: Declaration): string {
    return `(${this.imports.typeOf(value, name)})['prototype']`;
  }
}

function isJoined(type: TypeRef): boolean {
  return isStructural(type, OPERATOR.union) || isStructural(type, OPERATOR.intersection);
}

/** Whether only TypeScript classes lead to the constructor. A mixin may declare another than the one that runs. */
function hasPlainLineage(start: Entity): boolean {
  const lineage = new Set([start]);
  for (const { binding, scope } of lineage) {
    const facts = isTypeScript(scope.module.file) ? binding.class : undefined;
    if (facts && (facts.constructors || !facts.extends)) return true;
    const base = facts && isReference(facts.extends) && lookUpName(scope, facts.extends, 'value');
    if (base && 'entity' in base && !base.rest) lineage.add(base.entity);
  }
  return false;
}
