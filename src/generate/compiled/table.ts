import { quote } from '../shared/names.js';
import { innermost } from '../../container/internal.js';
import type { PlanNode } from '../../container/internal.js';
import { append } from '../../model/lists.js';
import { argumentsOf, declarationOf, isContract, nameOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { indent, propertyKey } from '../shared/code.js';
import type { ServiceFunctions } from './functions.js';
import { isNode } from './graph.js';
import type { CompiledGraph } from './graph.js';
import type { Literals } from './literal-text.js';
import { runTimeValue } from './lookups.js';
import type { LookupRow } from './lookups.js';
import type { Output } from './output.js';
import type { TypeNames } from './type-names.js';

/** Writes which function answers which lookup, and the names that lookups may use. */
export class RegistrationTable {
  readonly #types: TypeTable;
  /** The names that several types share. */
  readonly #namesakes = new Set<string>();

  constructor(
    private readonly output: Output,
    private readonly graph: CompiledGraph,
    private readonly functions: ServiceFunctions,
    private readonly literals: Literals,
  ) {
    this.#types = graph.plan.contents.types;
    const keys = new Map<string, string>();
    for (const lookup of graph.lookups.filter(hasName)) {
      const [name, key] = [this.#nameOf(lookup), this.#types.keyOf(lookup.type)];
      if ((keys.get(name) ?? key) !== key) this.#namesakes.add(name);
      keys.set(name, key);
    }
  }

  printRegistrations(): string {
    const rows = this.graph.lookups.map(
      (lookup) => `{ ${[...this.#question(lookup), ...this.#answer(lookup)].join(', ')} },`,
    );
    const list = `return [\n${indent(rows.join('\n'))}\n];`;
    return `\nfunction registrations()${this.output.typed(() => ': Registration[]')} {\n${indent(list)}\n}`;
  }

  /** The members of the interface `Services`. */
  printNames(types: TypeNames): string[] {
    const named = new Map<string, LookupRow[]>();
    for (const lookup of this.graph.lookups)
      if (hasName(lookup) && !lookup.derived) append(named, this.#uniqueName(lookup), lookup);
    return [...named].map(([name, lookups]) => {
      const nodes = lookups.flatMap(({ answer }): PlanNode[] => (isNode(answer) ? [answer] : []));
      const type =
        types.ofService(lookups[0]!.type) ??
        [...new Set(nodes.map((node) => types.ofNode(node)))].join(' | ');
      return `${propertyKey(name)}: ${type || 'never'};`;
    });
  }

  #question(lookup: LookupRow): string[] {
    const { type, alias, derived, key, only } = lookup;
    const value = derived || alias ? undefined : runTimeValue(type);
    const fields = value ? [`service: ${this.output.reference(value)}`] : [];
    if (hasName(lookup)) {
      const name = derived ? `${this.#uniqueName(lookup)} and others` : this.#uniqueName(lookup);
      const [family, from] = [alias ?? type.name, alias ? [] : originsOf(type)];
      const args = alias ? [] : argumentsOf(type).map((each) => this.#argument(each));
      fields.push(`name: ${quote(name)}`);
      if (family !== name) fields.push(`family: ${quote(family)}`);
      if (from.length > 0) fields.push(`from: [${from.map(quote).join(', ')}]`);
      if (args.length > 0) fields.push(`args: [${args.join(', ')}]`);
    }
    if (derived) fields.push('derived: true');
    if (key !== undefined) fields.push(`key: ${this.literals.text(key)}`);
    return only ? [...fields, `only: '${only}'`] : fields;
  }

  #argument(type: TypeRef): string {
    const value = runTimeValue(this.#types.bind(type));
    return value && this.output.imports.has(value) ? this.output.reference(value) : quote(nameOf(type));
  }

  #answer({ answer, type }: LookupRow): string[] {
    const { output, functions } = this;
    if (!isNode(answer)) {
      const create =
        answer === 'provider'
          ? '(scope) => scope.provider'
          : `${output.helper('failing')}(${quote(answer.code)}, ${quote(whyNot(answer.code, output.label(type)))})`;
      return [`lifetime: ${output.helper('transient')}`, `create: ${create}`];
    }
    const { expressions } = functions;
    const fields = [`lifetime: ${expressions.lifetimeOf(answer)}`, `create: ${functions.nameOf(answer)}`];
    if (answer.async) fields.push(`createAsync: (scope) => ${expressions.steps(answer)}`);
    if (answer.scopedThrough) fields.push('needsScope: true');
    if (innermost(answer).kind === 'input') fields.push(`input: ${functions.nameOf(innermost(answer))}`);
    return fields;
  }

  #nameOf({ type, alias }: LookupRow): string {
    return alias ?? written(type, (each) => declarationOf(each)?.qualifiedName ?? each.name);
  }

  /** Namesakes are told apart by their files: `orders/store#Store`. */
  #uniqueName(lookup: LookupRow): string {
    const name = this.#nameOf(lookup);
    if (!this.#namesakes.has(name)) return name;
    return written(lookup.type, (each) => {
      const type = this.#types.bind(each);
      return [...originsOf(type).slice(0, 1), declarationOf(type)?.qualifiedName ?? type.name].join('#');
    });
  }
}

/** A class has no name here, as a lookup can name the class itself. */
function hasName({ type, alias, derived }: LookupRow): boolean {
  return isContract(type) && (typeof runTimeValue(type) !== 'function' || Boolean(alias ?? derived));
}

function written(type: TypeRef, name: (type: TypeRef) => string): string {
  if (!isContract(type)) return nameOf(type);
  return type.args.length > 0
    ? `${name(type)}<${type.args.map((each) => written(each, name)).join(', ')}>`
    : name(type);
}

/** What the second argument of `contract()` may be the end of. A path into a package differs between machines. */
function originsOf(type: TypeRef): string[] {
  const { id = '', file, external, package: holder } = declarationOf(type) ?? {};
  const given = isContract(type) && !type.declaration ? type.from : undefined;
  const origins = [given, external ? undefined : file, id.replace(/^[^#]*?:|#.*/g, ''), holder].flatMap(
    (each) => each?.replace(/^(\.+\/)+|(\.d)?\.[cm]?[jt]sx?$/g, '') || [],
  );
  return [...new Set(origins)].filter((each) => !origins.some((other) => other.endsWith(`/${each}`)));
}

function whyNot(code: string, name: string): string {
  if (code === 'not-compiled')
    return `No parameter asks for this ${name}, so it was not compiled. Take it as a parameter, and compile again.`;
  return code.startsWith('ambiguous')
    ? `${name} has several implementations. Use getAll(), or choose one with prefer().`
    : `${name} cannot be made by a lookup (${code}). Take a Factory of it, or run "scanwire explain".`;
}
