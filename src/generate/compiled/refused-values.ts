import { classLabel } from '../../container/internal.js';
import type { Input, PlanNode } from '../../container/internal.js';
import { HostedService } from '../../extensions/hosting/hosted-service.js';
import type { NamedArguments } from '../../model/provider.js';
import { declarationOf, isToken, nameOf } from '../../model/service.js';
import type { Class, Service } from '../../model/service.js';
import { hasIdentity } from '../shared/loaded-exports.js';
import { quote } from '../shared/names.js';
import { isNode } from './graph.js';
import type { CompiledGraph } from './graph.js';
import { runTimeValue } from './lookups.js';
import { builtInId } from './output.js';
import { factoryMethodOf, functionsOf } from './references.js';
import { quoted } from './refusal.js';
import type { Refusal } from './refusal.js';
import type { Unwritable, WiringSource } from './source/wiring-source.js';

/** The one class of scanwire's that a compiled file can give to a constructor, since it holds its own. */
const SCOPE_ACCESSOR = 'scanwire#ScopeAccessor';

const EXPORT_IT = 'Export it from another file than the wiring module, which is not shipped.';
const OR_AN_INPUT = 'Or make the finished value at start-up, and pass it as an input().';

/** Finds the classes, functions and values of a plan that the output can neither import nor write. */
export class RefusedValues {
  readonly found: Refusal[] = [];

  constructor(
    private readonly graph: CompiledGraph,
    private readonly source: WiringSource,
    private readonly canImport: (value: unknown) => boolean,
  ) {
    for (const { type, key, answer } of graph.lookups) {
      if (isNode(answer) && hasIdentity(key)) this.requireExport(key, `A key of ${nameOf(type)}`);
      const value = runTimeValue(type);
      if (typeof value === 'function' && !builtInId(value)) this.#service(value);
    }
    const descriptions = new Set<string>();
    for (const value of new Set(graph.lookups.map(({ type }) => runTimeValue(type)))) {
      if (!isToken(value) || canImport(value)) continue;
      // Such a token is known by its description, which must then be its alone.
      if (descriptions.has(value.name)) this.#service(value);
      descriptions.add(value.name);
    }
    for (const node of graph.nodes) this.#node(node);
  }

  #node(node: PlanNode): void {
    const { registration, class: type } = node;
    const service = nameOf(node.service);
    if (isOfOptions(node))
      return this.#refuse(
        'addConfiguration() and addOptions() work through closures.',
        this.source.placeOf(node.service),
        "Read the configuration at start-up, and pass each options object in: addValue(ServerOptions, input('server')).",
      );
    for (const [role, given] of functionsOf(node))
      this.requireExport(given, `The ${role} of ${role === 'decorator' ? service : node.name}`);
    const method = factoryMethodOf(node);
    if (method) this.#service(method.class);
    if (node.kind === 'value' && registration?.kind === 'value') {
      const unwritable = this.source.readyValue(registration.value);
      this.#written(unwritable, `The value of ${service}`, `addValue(${service}, input('…'))`);
    }
    if (type) this.#class(node, type);
    for (const input of this.graph.inputsOf(node)) this.#input(input, node);
  }

  #class(node: PlanNode, type: Class): void {
    const id = builtInId(type);
    if (!id) this.#service(type);
    else if (node.inputs.length > 0 || (this.graph.isInjected(node) && id !== SCOPE_ACCESSOR))
      this.#refuse(
        `${type.name} is a class of scanwire's, which a compiled file does not import.`,
        this.source.placeOf(type),
        'Pass it as an input().',
      );
    for (const { name } of node.fields.filter((field) => /^(#|Symbol\()/.test(field.name)))
      this.#refuse(
        `The injected field ${name} of ${type.name} cannot be set from another file.`,
        this.#labelOf(type),
        'Make it a constructor parameter.',
      );

    const own = (node.decoration ?? node.registration ?? node.creation?.registration) as {
      args?: NamedArguments;
    };
    const lists = [own, ...(this.graph.plan.contents.classArguments.get(type) ?? [])];
    for (const [name, value] of lists.flatMap((each) => Object.entries(each?.args ?? {}))) {
      const subject = `The argument ${quote(name)} of ${type.name}`;
      this.#written(this.source.argument(name, value), subject, `${name}: input(${quote(name)})`);
    }
  }

  #input(input: Input, { name, class: type }: PlanNode): void {
    if (input.kind === 'derived')
      this.#refuse(
        `${name} takes a value that is computed at run time, as setting() is.`,
        this.#labelOf(type),
        'Pass it as an input().',
      );
    if (input.kind === 'factory' && !input.names)
      this.#refuse(
        `${name} takes a Factory of ${input.target.class.name} whose arguments cannot be read from its type.`,
        this.#labelOf(type),
        'Write them out, as in Factory<Report, { year: number }>.',
      );
  }

  #written(unwritable: Unwritable | undefined, subject: string, rewritten: string): void {
    if (!unwritable) return;
    const { node, varies } = unwritable;
    const reason = varies
      ? 'may differ in another environment'
      : 'is not a literal, and no module exports it';
    this.#refuse(
      `${subject} ${reason}${node ? `: ${quoted(node)}` : '.'}`,
      node,
      `Write ${rewritten}, and pass the value to createProvider(). Or export an object or function from another file than the wiring module.`,
    );
  }

  requireExport(value: unknown, subject: string): void {
    if (this.canImport(value)) return;
    const node = this.source.placeOf(value);
    const wayOut = typeof value === 'function' ? `${EXPORT_IT} ${OR_AN_INPUT}` : EXPORT_IT;
    this.#refuse(`${subject} is not exported${node ? `: ${quoted(node)}` : '.'}`, node, wayOut);
  }

  #service(value: Service): void {
    if (this.canImport(value)) return;
    const place =
      (typeof value === 'function' && this.#labelOf(value as Class)) || this.source.placeOf(value);
    this.#refuse(`${nameOf(value)} is not exported.`, place, EXPORT_IT);
  }

  #labelOf(type: Class | undefined): string | undefined {
    const { types } = this.graph.plan.contents;
    return type && types.describe(type)?.file && classLabel(type, types);
  }

  #refuse(headline: string, place: Refusal['place'], wayOut: string): void {
    this.found.push({ headline, place, wayOut });
  }
}

/** Whether it is one of the services that `scanwire/options` registers for itself. */
function isOfOptions({ kind, service }: PlanNode): boolean {
  const declaration = declarationOf(service);
  if (!declaration) return kind === 'value' && builtInId(service) !== undefined;
  return declaration.package === 'scanwire' && declaration.id !== declarationOf(HostedService)!.id;
}
