import type { ClassDescription, MethodDescription } from '../model/declaration.js';
import type { Dependency, Parameter, UnknownCause } from '../model/dependency.js';
import { declared, structural, typeVariable } from '../model/service.js';
import type { TypeAlias, TypeRef } from '../model/service.js';
import type { Key, StoredDeclaration, StoredDependency, StoredParameter, StoredType } from './format.js';

type AnyType = { of?: Key; name: string; index?: number; args?: StoredType[]; alias?: TypeAlias };

/** Asked for what a declaration is stored without. */
interface UnstoredFacts {
  mayHaveMarks(key: Key): boolean;
  fields?(key: Key, decoded: ClassDescription): ClassDescription['fields'];
}

/** Turns the stored form back into declarations, one object each. It leaves the stored form as it is. */
export class DeclarationDecoder {
  readonly #decoded = new Map<Key, ClassDescription>();

  constructor(
    private readonly storedOf: (key: Key) => StoredDeclaration,
    readonly unstored: UnstoredFacts,
  ) {}

  declaration(key: Key): ClassDescription {
    let found = this.#decoded.get(key);
    if (!found) {
      found = Object.assign(
        new DecodedDeclaration(key, this),
        this.storedOf(key),
      ) as unknown as ClassDescription;
      this.#decoded.set(key, found);
    }
    return found;
  }

  readonly type = (stored: StoredType): TypeRef => {
    const { of, name, index, args, alias } = (
      typeof stored === 'string' ? { of: stored } : stored
    ) as AnyType;
    const types = args?.map(this.type);
    if (of) return declared(this.declaration(of), types, alias);
    return index === undefined ? structural(name, types) : typeVariable(name, index);
  };

  parameters(stored: StoredParameter[] | undefined, file?: string): Parameter[] | undefined {
    return stored?.map(([name, dependency, line, more]) => ({
      name,
      dependency: this.#dependency(dependency, file),
      file,
      line,
      ...more,
    }));
  }

  #dependency(stored: StoredDependency, file?: string): Dependency {
    if (typeof stored === 'string') return { kind: 'one', type: this.type(stored) };
    const { type, of, properties, reason } = stored;
    const parts: Record<string, unknown> = { ...stored };
    if (type) parts.type = this.type(type);
    if (of) parts.of = this.#dependency(of, file);
    if (properties) parts.properties = this.parameters(properties, file);
    if (reason) {
      parts.cause ??= causeIn(reason);
      parts.dataTypes ??= /type is (number|boolean),/.exec(reason)?.slice(1);
    }
    return parts as Dependency;
  }
}

/** The first catalogs stored a reason alone. Their wording is fixed for good, so the other facts are read from it. */
function causeIn(reason: string): UnknownCause {
  const primitive = /(type is )?\b(string|number|boolean)\b/.exec(reason);
  return primitive ? (primitive[1] ? 'primitive' : 'shape') : 'any';
}

/** Gets the stored members as its own. Types are decoded on first use, which for most classes never comes. */
class DecodedDeclaration {
  declare file?: string;
  declare is: StoredDeclaration['is'];
  declare either: StoredDeclaration['either'];
  declare bounds: StoredDeclaration['bounds'];
  declare takes: StoredDeclaration['takes'];
  declare offers: StoredDeclaration['offers'];
  name: string;
  kind = 'class';
  mayDecorate = false;
  readonly #key: Key;
  readonly #decoder: DeclarationDecoder;
  #mayHaveMarks?: boolean;
  #fields: ClassDescription['fields'];
  #supertypes?: TypeRef[];
  #parameters?: Parameter[];
  #methods?: MethodDescription[];

  constructor(key: Key, decoder: DeclarationDecoder) {
    this.name = this.#key = key;
    this.#decoder = decoder;
  }

  get mayHaveMarks(): boolean {
    return this.#mayHaveMarks ?? this.#decoder.unstored.mayHaveMarks(this.#key);
  }

  set mayHaveMarks(stored: boolean) {
    this.#mayHaveMarks = stored;
  }

  get fields(): ClassDescription['fields'] {
    return this.#fields ?? this.#decoder.unstored.fields?.(this.#key, this as unknown as ClassDescription);
  }

  set fields(stored: ClassDescription['fields']) {
    this.#fields = stored;
  }

  get supertypes(): TypeRef[] {
    return (this.#supertypes ??= (this.is ?? []).map(this.#decoder.type));
  }

  get union(): TypeRef[] | undefined {
    return this.either?.map(this.#decoder.type);
  }

  get constraints(): TypeRef[] | undefined {
    return this.bounds?.map(this.#decoder.type);
  }

  get parameters(): Parameter[] | undefined {
    return (this.#parameters ??= this.#decoder.parameters(this.takes, this.file));
  }

  get methods(): MethodDescription[] | undefined {
    return (this.#methods ??= this.offers?.map((method) => ({
      ...method,
      parameters: this.#decoder.parameters(method.takes, this.file),
      returns: method.returns && this.#decoder.type(method.returns),
    })) as MethodDescription[] | undefined);
  }
}
