import { quote } from '../shared/names.js';
import { classLabel, innermost } from '../../container/internal.js';
import type { Input, PlanNode } from '../../container/internal.js';
import { HostedService } from '../../extensions/hosting/hosted-service.js';
import { injectedBy } from '../../model/dependency.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import type { NamedArguments } from '../../model/provider.js';
import { declarationOf, isService, isToken, nameOf } from '../../model/service.js';
import type { Class, Service } from '../../model/service.js';
import { relativeTo } from '../../project/paths.js';
import { isNode } from './graph.js';
import type { CompiledGraph } from './graph.js';
import { servicesIn } from './literals.js';
import type { Verdict, Written } from './literals.js';
import { runTimeValue } from './lookups.js';
import { builtInId } from './output.js';
import type { WiringSource } from './wiring-source.js';

/** The one class of scanwire's that a compiled file can give to a constructor, since it holds its own. */
const SCOPE_ACCESSOR = 'scanwire#ScopeAccessor';

const USE_A_MODULE =
  'Make it a factory method of a module class, which can take input() values and services.';

/** Finds all that cannot be written as code. No message holds a value, which may be a secret. */
export class Refusals {
  readonly #found = new Map<string, ScanwireError>();

  constructor(
    private readonly graph: CompiledGraph,
    private readonly source: WiringSource,
    private readonly canImport: (value: unknown) => boolean,
    /** The wiring module, which is the place when no better one is known. */
    private readonly module: string,
  ) {}

  find({ hasProfiles, isolates }: { hasProfiles: boolean; isolates: boolean }): ScanwireError[] {
    const { graph, source } = this;
    if (isolates)
      this.#refuse(
        source.callFor('', 'from', 'fromPackages'),
        'Plugins cannot be isolated in a file with static imports: one that fails would stop the application.',
        'Drop isolate, or wire the plugins with the container.',
      );
    for (const place of source.computedOption('config'))
      this.#refuse(
        place,
        "The scan's config is not a literal, so conditions on it would be decided by this machine.",
        'Decide by profiles, and compile once for each; pass run-time values as input().',
      );
    for (const place of hasProfiles ? [] : source.computedOption('profiles'))
      this.#refuse(
        place,
        "The scan's profiles are not literals, so they would be those of this machine.",
        'Name them with --profile.',
      );
    for (const place of source.fromEnvironment('when'))
      this.#refuse(
        place,
        'A condition reads the environment, but is decided once, when the wiring is compiled.',
        'Use a profile, and name it with --profile.',
      );
    const keysFromEnvironment = source.fromEnvironment('key');
    for (const place of keysFromEnvironment)
      this.#refuse(
        place,
        'A key comes from the environment.',
        'Write it as a literal, and choose among keys at run time with Keyed<T>.',
      );

    const descriptions = new Set<string>();
    for (const { type, key, answer } of graph.lookups) {
      if (keysFromEnvironment.length === 0 && isNode(answer)) this.#key(key, nameOf(type), answer);
      const value = runTimeValue(type);
      if (typeof value === 'function' && !builtInId(value)) this.#imported(value);
    }
    for (const value of new Set(graph.lookups.map(({ type }) => runTimeValue(type)))) {
      if (!isToken(value) || this.canImport(value)) continue;
      // Such a token is known by its description, which must then be its alone.
      if (descriptions.has(value.name)) this.#imported(value);
      descriptions.add(value.name);
    }
    for (const node of graph.nodes) this.#node(node);
    return [...this.#found.values()];
  }

  #node(node: PlanNode): void {
    const { source } = this;
    const { registration, class: type, name } = node;
    const service = nameOf(node.service);
    if (isOfOptions(node))
      return this.#refuse(
        source.callFor('', 'addConfiguration', 'addOptions'),
        'addConfiguration() and addOptions() work through closures.',
        "Read the configuration at start-up, and pass each options object in: addValue(ServerOptions, input('server')).",
      );
    if (!node.initializers.every(({ run }) => this.canImport(run)))
      this.#refuse(
        source.callFor(nameOf(node.initializers[0]!.service), 'addInitializer'),
        `${name} has an initializer, which is a closure.`,
        'Create and initialize it in an async factory method of a module class.',
      );
    if (typeof node.dispose === 'function' && !this.canImport(node.dispose))
      this.#refuse(
        source.optionNamed('dispose'),
        `The dispose option of ${name} is a closure.`,
        'Give the object a dispose() method, or wrap it in a class that has one.',
      );
    if (node.kind === 'function-decorator' && !this.canImport(node.decoration!.wrap))
      this.#refuse(
        source.callFor(service, 'decorate', 'tryDecorate', 'decoratedBy', 'intercept'),
        `${service} is decorated by a function, which is a closure.`,
        'Write the decorator as a class.',
      );
    if (node.kind === 'factory' && registration?.kind === 'factory') {
      if (registration.method) this.#module(registration.method.class, registration.method.name);
      else if (!this.canImport(registration.factory))
        this.#refuse(
          source.callFor(
            service,
            'addFactory',
            'addAsyncFactory',
            'addOptions',
            'addConfiguration',
            'override',
          ),
          `The factory of ${service} is a closure.`,
          `${USE_A_MODULE} Or write addValue(${service}, input('…')).`,
        );
    }
    if (node.kind === 'value' && registration?.kind === 'value') {
      const others = [...this.graph.nodes].flatMap((each) =>
        each.kind === 'value' ? nameOf(each.service) : [],
      );
      const verdict = injectedBy(registration.value)
        ? true
        : source.value(service, others, registration.value);
      this.#literal(
        verdict,
        source.callFor(service, 'addValue', 'override', 'addConfiguration'),
        `The value of ${service}`,
        `addValue(${service}, input('…'))`,
      );
    }
    if (type) this.#class(node, type);
    for (const input of this.graph.inputsOf(node)) this.#input(input, node);
  }

  #class(node: PlanNode, type: Class): void {
    const { contents } = this.graph.plan;
    const id = builtInId(type);
    if (!id) this.#imported(type);
    else if (node.inputs.length > 0 || (this.graph.isInjected(node) && id !== SCOPE_ACCESSOR))
      this.#refuse(
        undefined,
        `${type.name} is a class of scanwire's, which a compiled file does not import.`,
        'Pass it as an input().',
      );
    for (const { name } of node.fields.filter((field) => /^(#|Symbol\()/.test(field.name)))
      this.#refuse(
        this.#placeOf(type),
        `The injected field ${name} of ${type.name} cannot be set from another file.`,
        'Make it a constructor parameter.',
      );

    const holder = node.decoration ?? node.registration ?? node.creation?.registration;
    const lists = [
      (holder as { args?: NamedArguments } | undefined)?.args,
      ...argumentListsOf(type, contents),
    ];
    for (const [name, value] of lists.flatMap((args) => Object.entries(args ?? {}))) {
      const verdict = injectedBy(value) ? true : this.source.argument(name, value);
      this.#literal(
        verdict,
        this.source.callFor(type.name, 'withArguments'),
        `The argument ${quote(name)} of ${type.name}`,
        `${name}: input(${quote(name)})`,
      );
    }
  }

  #input(input: Input, { name, class: type }: PlanNode): void {
    if (input.kind === 'derived')
      this.#refuse(
        this.source.callFor('', 'setting'),
        `${name} takes a value that is computed at run time, as setting() is.`,
        'Pass it as an input().',
      );
    if (input.kind === 'factory' && !input.names)
      this.#refuse(
        this.#placeOf(type),
        `${name} takes a Factory of ${input.target.class.name} whose arguments cannot be read from its type.`,
        'Write them out, as in Factory<Report, { year: number }>.',
      );
    if (input.kind === 'value') for (const value of servicesIn(input.value)) this.#imported(value);
  }

  /** A compiled file makes its own instance of a module, and never calls `register`. */
  #module(type: Class, method: string): void {
    this.#imported(type);
    const usesThis = (name: string): boolean => /\bthis\b/.test(String(Reflect.get(type.prototype, name)));
    if (usesThis('register') && usesThis(method))
      this.#refuse(
        this.#placeOf(type),
        `${type.name}.${method}() may use what register() keeps on "this", but register() runs only when the wiring is compiled.`,
        'Take what it needs as parameters, and keep "this" out of register().',
      );
  }

  #key(key: unknown, service: string, node: PlanNode): void {
    if (key === undefined) return;
    if (isService(key)) return this.#imported(key);
    const plain = typeof key === 'symbol' ? Symbol.keyFor(key) : key;
    if (plain !== undefined && this.source.hasKey(plain)) return;
    const { name, class: type } = innermost(node);
    const file = type && this.graph.plan.contents.types.describe(type)?.file;
    if (typeof plain === 'string' && this.source.isKeyFrom(plain, `${name} ${file}`)) return;
    this.#refuse(
      this.source.callFor(service, 'withKey') ?? this.source.optionNamed('key'),
      `A key of ${service} is not a literal in the wiring's source.`,
      'Use a string, a number, a class or a token.',
    );
  }

  #imported(value: Service): void {
    if (this.canImport(value)) return;
    const place =
      (typeof value === 'function' && this.#placeOf(value as Class)) || this.source.declarationOf(value.name);
    this.#refuse(
      place,
      `${nameOf(value)} is not exported by a file that the compiled wiring could import.`,
      'Export it from a file of its own: the wiring module is not shipped.',
    );
  }

  #literal(verdict: Verdict, fallback: Written | undefined, subject: string, rewritten: string): void {
    if (verdict === true) return;
    this.#refuse(
      verdict || fallback,
      `${subject} is not a literal in the wiring's source, so it is not written out.`,
      `Write ${rewritten}, and pass the value to createProvider().`,
    );
  }

  #placeOf(type: Class | undefined): string | undefined {
    const { types } = this.graph.plan.contents;
    return type && types.describe(type)?.file && classLabel(type, types);
  }

  #refuse(where: Written | string | undefined, headline: string, wayOut: string): void {
    const [file, line] =
      typeof where === 'object' ? [where.file.path, where.file.lineOf(where.node)] : [this.module];
    const shown = relativeTo(process.cwd(), file);
    const place = typeof where === 'string' ? where : line ? `${shown}:${line}` : shown;
    const message = withHints(headline, `at ${place}`, wayOut);
    this.#found.set(
      message,
      new ScanwireError('not-compilable', message, typeof where === 'string' ? {} : { file: shown, line }),
    );
  }
}

/** Whether it is one of the services that `scanwire/options` registers for itself. */
function isOfOptions({ kind, service }: PlanNode): boolean {
  const declaration = declarationOf(service);
  if (!declaration) return kind === 'value' && builtInId(service) !== undefined;
  return declaration.package === 'scanwire' && declaration.id !== declarationOf(HostedService)!.id;
}

function argumentListsOf(
  type: Class,
  { classArguments }: CompiledGraph['plan']['contents'],
): NamedArguments[] {
  return [classArguments.get(type) ?? []].flat().map((each) => each.args);
}
