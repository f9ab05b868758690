import type { ClassDescription, Declaration } from '../model/declaration.js';
import type { Dependency, Parameter } from '../model/dependency.js';
import { argumentsOf, isContract, isVariable } from '../model/service.js';
import type { TypeRef } from '../model/service.js';
import type { Key, StoredDeclaration, StoredDependency, StoredParameter, StoredType } from './format.js';

export function flag(on: unknown): true | undefined {
  return on ? true : undefined;
}

/** Turns declarations into the stored form. `keyOf` learns of each declaration that one refers to. */
export class DeclarationEncoder {
  constructor(private readonly keyOf: (declaration: Declaration) => Key) {}

  /** What every store keeps. A constructor may name whole libraries, so it is followed only `withSignatures`. */
  encode(declaration: Declaration, withSignatures: boolean): StoredDeclaration {
    const facts = declaration as ClassDescription;
    const { name, kind, file, line, supertypes } = declaration;
    const { parameters, methods }: Partial<ClassDescription> = withSignatures ? facts : {};
    return {
      name,
      kind: kind === 'class' ? undefined : kind,
      file,
      script: facts.script,
      line,
      position: facts.position || undefined,
      abstract: flag(facts.abstract),
      is: this.types(supertypes),
      bounds: this.types(facts.constraints),
      either: this.types(facts.union),
      dataTypes: facts.dataTypes,
      variance: facts.variance,
      takes: parameters && this.parameters(parameters, file),
      offers: methods?.map((method) => ({
        name: method.name,
        takes: this.parameters(method.parameters, file),
        returns: method.returns && this.type(method.returns),
        async: method.async,
      })),
      unresolved: facts.unresolved,
      unresolvedArguments: facts.unresolvedArguments,
      qualifiedName: facts.qualifiedName,
      id: facts.id,
      package: facts.package,
      external: flag(facts.external),
      global: flag(facts.global),
      trusted: flag(facts.trusted),
      mayBe: facts.mayBe,
      exported: flag(facts.exported),
      behaviour: flag(facts.behaviour),
      hiddenConstructor: flag(facts.hiddenConstructor),
      untyped: flag(facts.untyped),
      compiled: flag(facts.compiled),
      opaqueBase: flag(facts.opaqueBase),
      // A class without an id was found by importing its file, so inspect() must not list it.
      uncertain: flag(facts.uncertain || !facts.id),
    };
  }

  private types(types: readonly TypeRef[] | undefined): StoredType[] | undefined {
    return types?.length ? types.map((type) => this.type(type)) : undefined;
  }

  private type(type: TypeRef): StoredType {
    if (isVariable(type)) return { name: type.name, index: type.index };
    const args = this.types(argumentsOf(type));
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
      return [name, stored, line, { ...(file !== owner && { file }), ...(rest && { rest }) }];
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
        return dependency;
      case 'value':
      case 'derived':
        throw new TypeError(`Source text never declares a dependency of the kind "${dependency.kind}".`);
    }
  }
}
