import { quote } from '../shared/names.js';
import type { PlanNode } from '../../container/internal.js';
import type { Bindings } from '../../model/assignability.js';
import { append } from '../../model/lists.js';
import { argumentsOf, isContract, isToken, isVariable } from '../../model/service.js';
import type { ServiceClass, TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import type { TypeText } from '../shared/code.js';
import { isGlobal } from './output.js';
import type { Output } from './output.js';
import type { ProjectFiles } from './project-files.js';

const PLAIN_TYPE =
  /^(string|number|boolean|bigint|symbol|object|null|undefined|void|never|unknown|true|false|-?\d+)$/;

/**
 * Writes types. A value that comes from outside, as an input does, has the type that its consumers declare, so
 * no type has to be exported for its sake.
 */
export class TypeNames {
  readonly #uses = new Map<unknown, TypeText[]>();

  constructor(
    private readonly output: Output,
    private readonly types: TypeTable,
    private readonly files: ProjectFiles,
  ) {}

  /** Notes that something is passed where this type is expected. */
  noteUse(used: unknown, expected: TypeText): void {
    append(this.#uses, used, expected);
  }

  /** What suits all the uses. */
  ofUses(used: unknown, ...others: string[]): string {
    const uses = (this.#uses.get(used) ?? []).map((expected) => `Exclude<${expected()}, undefined>`);
    return [...new Set([...others, ...uses])].join(' & ') || 'unknown';
  }

  /** The type of a node's instance. */
  ofNode(node: PlanNode): string {
    const { class: type, service, registration } = node;
    if (type) return this.ofClass(type, node.bindings) ?? this.ofUses(node);
    const named = this.ofService(service);
    if (named) return named;
    const method = registration?.kind === 'factory' && registration.method;
    if (method) return `NonNullable<Awaited<ReturnType<${this.ofMember(method.class, method.name)}>>>`;
    if (!isToken(service) || !this.output.imports.has(service)) return this.ofUses(node);
    return this.ofUses(node, `${this.output.helper('Instance')}<typeof ${this.output.reference(service)}>`);
  }

  ofMember(type: ServiceClass, name: string, bindings?: Bindings): string {
    return `${this.ofClass(type, bindings)}[${quote(name)}]`;
  }

  /** `<User>`, where all of a generic class's type arguments are known. */
  argumentsFor(type: ServiceClass, bindings: Bindings = []): string {
    return bindings.length > 0
      ? this.#arguments(this.files.ofClass(type)?.typeParameters ?? 0, bindings)
      : '';
  }

  /** `undefined` for a class that the file cannot name. */
  ofClass(type: ServiceClass, bindings: Bindings = []): string | undefined {
    if (isGlobal(type)) return `typeof ${this.output.reference(type)}.prototype`;
    if (!this.output.imports.has(type)) return undefined;
    const { text, isType } = this.output.imports.value(type, this.output.label(type));
    const declared = this.files.ofClass(type);
    // To the reader, `const Made = class {}` is a class too, but it declares no type.
    if (declared && isType) return text + this.#arguments(declared.typeParameters, bindings);
    // `InstanceType` refuses a private constructor, and only a class statement is sure to have a typed prototype.
    return declared ? `(typeof ${text})['prototype']` : `InstanceType<typeof ${text}>`;
  }

  /** `undefined` for a type that is not exported, or is another package's. */
  ofService(given: TypeRef): string | undefined {
    const type = this.types.bind(given);
    if (typeof type === 'function') return this.ofClass(type);
    if (!isContract(type) || !type.declaration) return undefined;
    const { declaration, args } = type;
    if (typeof declaration.value === 'function' && this.output.imports.has(declaration.value))
      return this.ofClass(declaration.value, [...args]);
    const declared = this.files.ofType(declaration);
    if (!declared) return undefined;
    return (
      this.output.imports.type(declared.specifier, declared.path, declaration.name) +
      this.#arguments(declared.typeParameters, args)
    );
  }

  /** One instance may stand behind `Cache<User>` and `Cache<Order>`, and only `any` says that. */
  #arguments(length: number, args: readonly (TypeRef | undefined)[]): string {
    const texts = Array.from({ length }, (_, at) => this.#argument(args[at]));
    return texts.length > 0 ? `<${texts.join(', ')}>` : '';
  }

  #argument(type: TypeRef | undefined): string {
    if (!type || isVariable(type)) return 'any';
    if (typeof type === 'function' || type['~scanwire'] !== 'structural')
      return this.ofService(type) ?? 'any';
    const { name } = type;
    const args = (): string[] => argumentsOf(type).map((each) => this.#argument(each));
    if (name === '[]') return `Array<${args()[0]}>`;
    if (name === '|' || name === '&') return `(${args().join(` ${name} `)})`;
    return PLAIN_TYPE.test(name) || /^'[\w .-]*'$/.test(name) ? name : 'any';
  }
}
