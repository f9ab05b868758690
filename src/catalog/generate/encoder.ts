import type { ClassDescription, Declaration } from '../../model/declaration.js';
import type { Dependency, Parameter } from '../../model/dependency.js';
import { argumentsOf, isContract, isVariable } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import { looksLikeDecorator } from '../../model/wrapping.js';
import type {
  Key,
  StoredDeclaration,
  StoredDependency,
  StoredParameter,
  StoredType,
} from '../runtime/format.js';
import type { Names } from './names.js';
import type { Recording } from './recording.js';

/** Turns the declarations that a scan met, and all that they refer to, into the stored form. */
export class Encoder {
  private readonly keys = new Map<Declaration, Key>();
  private readonly found: ReadonlySet<Declaration>;
  private readonly positionsByLine = new Map<string, number[]>();

  constructor(
    private readonly recording: Recording,
    private readonly names: Names,
  ) {
    const { classes } = recording;
    this.found = new Set(classes);
    for (const each of classes) {
      const line = `${each.file}:${each.line}`;
      this.positionsByLine.set(line, [...(this.positionsByLine.get(line) ?? []), each.position ?? 0]);
    }
  }

  keyOf(declaration: Declaration): Key {
    let key = this.keys.get(declaration);
    if (!key) this.keys.set(declaration, (key = this.names.take(declaration.name)));
    return key;
  }

  /** Each declaration that has a key. Encoding one gives keys to those that it refers to. */
  declarations(): Map<Key, StoredDeclaration> {
    const stored = new Map<Key, StoredDeclaration>();
    for (const [declaration, key] of this.keys) stored.set(key, this.declaration(declaration, key));
    return stored;
  }

  private declaration(declaration: Declaration, key: Key): StoredDeclaration {
    const facts = declaration as ClassDescription;
    const { name, kind, file, line, value, supertypes } = declaration;
    const isFound = this.found.has(declaration);
    // The constructor of a class that is never loaded matters only to the filters.
    const { parameters, methods } = isFound || value ? facts : ({} as Partial<ClassDescription>);
    const flag = (on: unknown): true | undefined => (on ? true : undefined);
    return {
      name: name === key ? undefined : name,
      kind: kind === 'class' ? undefined : kind,
      file,
      line,
      position: isFound ? this.rankOf(facts) : undefined,
      abstract: flag(facts.abstract),
      is: supertypes.length > 0 ? supertypes.map((type) => this.type(type)) : undefined,
      bounds: declaration.constraints?.map((type) => this.type(type)),
      variance: declaration.variance,
      takes: parameters && this.parameters(parameters, file),
      offers: methods?.map((method) => ({
        name: method.name,
        takes: this.parameters(method.parameters, file),
        returns: method.returns && this.type(method.returns),
        async: method.async,
      })),
      unresolved: facts.unresolved,
      qualifiedName: facts.qualifiedName,
      id: facts.id,
      package: facts.package,
      external: flag(facts.external),
      global: flag(facts.global),
      trusted: flag(facts.trusted),
      hiddenConstructor: flag(facts.hiddenConstructor),
      untyped: flag(facts.untyped),
      compiled: flag(facts.compiled),
      opaqueBase: flag(facts.opaqueBase),
      // A class without an id was found by importing its file, so inspect() must not list it.
      uncertain: flag(facts.uncertain || !facts.id),
      mayHaveMarks: flag(isFound && facts.mayHaveMarks !== false),
      mayDecorate: flag(isFound && looksLikeDecorator(facts)),
      omitted: flag(facts.location && !this.recording.loaded.has(declaration)),
      ownName: flag(typeof value === 'function' && (facts.ownName || !hasDeclaredName(value, name))),
    };
  }

  /** An offset would change with each edit above the class, and with the line endings of a checkout. */
  private rankOf({ file, line, position = 0 }: ClassDescription): number | undefined {
    return (
      this.positionsByLine.get(`${file}:${line}`)!.filter((other) => other < position).length || undefined
    );
  }

  private type(type: TypeRef): StoredType {
    if (isVariable(type)) return { name: type.name, index: type.index };
    const args = argumentsOf(type).length > 0 ? argumentsOf(type).map((each) => this.type(each)) : undefined;
    if (!isContract(type)) return { name: type.name, args };
    const of = this.keyOf(type.declaration!);
    const { alias } = type;
    if (!alias) return args ? { of, args } : of;
    return {
      of,
      args,
      alias: { name: alias.name, file: alias.file, line: alias.line, package: alias.package },
    };
  }

  private parameters(parameters: readonly Parameter[], owner: string | undefined): StoredParameter[] {
    return parameters.map(({ name, dependency, line, file, rest }) => {
      const stored = this.dependency(dependency, owner);
      if (file === owner && !rest) return [name, stored, line];
      return [name, stored, line, { file: file === owner ? undefined : file, rest: rest || undefined }];
    });
  }

  private dependency(dependency: Dependency, owner: string | undefined): StoredDependency {
    switch (dependency.kind) {
      case 'one':
      case 'list':
      case 'keyed': {
        const type = this.type(dependency.type);
        return dependency.kind === 'one' && typeof type === 'string' ? type : { kind: dependency.kind, type };
      }
      case 'function':
      case 'lazy':
      case 'promise':
        return { kind: dependency.kind, of: this.dependency(dependency.of, owner) };
      case 'optional':
        return { kind: 'optional', of: this.dependency(dependency.of, owner), absent: dependency.absent };
      case 'factory':
        return { kind: 'factory', type: this.type(dependency.type), names: dependency.names };
      case 'object':
        return {
          kind: 'object',
          type: dependency.type && this.type(dependency.type),
          properties: this.parameters(dependency.properties, owner),
        };
      case 'unknown':
        return {
          kind: 'unknown',
          reason: dependency.reason,
          cause: dependency.cause,
          untyped: dependency.untyped,
        };
      case 'value':
      case 'derived':
        throw new TypeError(`Source text never declares a dependency of the kind "${dependency.kind}".`);
    }
  }
}

/** Whether a class's `name` is the one in its source, give or take what compilers do to it. */
function hasDeclaredName(value: object, declared: string): boolean {
  const { value: name, writable } = Object.getOwnPropertyDescriptor(value, 'name') ?? {};
  if (typeof name !== 'string' || writable) return false;
  return name === declared || name === `_${declared}` || /(^|_)default(_|$)/.test(name);
}
