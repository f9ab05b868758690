import { badArgument, requireObject } from '../model/arguments.js';
import { requireCondition } from '../model/condition.js';
import type { Condition, ScanContext } from '../model/condition.js';
import { labelOf } from '../model/declaration.js';
import { ScanwireError, messageOf, withHints } from '../model/errors.js';
import { lineage } from '../model/lineage.js';
import { ownMemberMarks, ownStatic, reflectedTypes } from '../model/mark-store.js';
import type { FactoryMarkOptions } from '../model/mark-store.js';
import { requireFactoryOptions } from '../model/marks.js';
import { explicitList, mergeSources } from '../model/parameters.js';
import type { Registration } from '../model/registration.js';
import { nameOf, plainService } from '../model/service.js';
import type { Class } from '../model/service.js';
import type { Candidate } from './candidate.js';
import { aboutServices, unmetByServices, unmetInContext } from './conditions.js';
import type { Rule } from './scan-plan.js';
import type { ScanRun, Steps } from './scan-run.js';

type Method = (...args: unknown[]) => unknown;

interface Module {
  readonly rule: Rule;
  readonly candidate: Candidate;
  readonly instance: Record<string, unknown> & { register(services: object, context: ScanContext): unknown };
  readonly order: number;
  readonly dependsOn: readonly Class[];
  readonly conditions: readonly Condition[];
}

/** Runs the modules of one scan, each once and after those that it depends on. */
export class ModuleRunner {
  readonly ran: Class[] = [];
  readonly #modules = new Map<Class, Module>();
  readonly #skipped = new Set<Class>();

  constructor(
    private readonly run: ScanRun,
    chosen: ReadonlyMap<Rule, readonly Candidate[]>,
  ) {
    for (const [rule, candidates] of chosen) {
      for (const candidate of rule.call === 'addModules' ? candidates : []) {
        if (run.transaction.modules.has(candidate.class)) run.skip(rule, candidate, 'it has already run');
        else if (!this.#modules.has(candidate.class))
          this.#modules.set(candidate.class, readModule(rule, candidate));
      }
    }
  }

  *runRule(rule: Rule): Steps {
    const modules = [...this.#modules.values()].filter((module) => module.rule === rule);
    for (const module of modules.sort((one, other) => one.order - other.order)) {
      const conditions = aboutServices(
        [...this.#withDependencies(module)].flatMap((each) => each.conditions),
      );
      if (conditions.length === 0) yield* this.#run(module, []);
      else
        this.run.waiting.push({
          owner: module,
          conditions,
          settle: (unmet) => this.#run(module, [], { unmet }),
        });
    }
  }

  #withDependencies(module: Module): Set<Module> {
    const found = new Set([module]);
    for (const { dependsOn } of found)
      for (const type of dependsOn) found.add(this.#modules.get(type) ?? module);
    return found;
  }

  /** `judged` is what the waiting room found of its conditions about services, and of its dependencies'. */
  *#run(module: Module, path: readonly Class[], judged?: { unmet: string | undefined }): Steps {
    const { transaction, context } = this.run;
    const { rule, candidate, instance, conditions } = module;
    const type = candidate.class;
    if (path.includes(type)) {
      const names = [...path, type].map(nameOf);
      throw new ScanwireError('invalid-module', `Modules depend on each other: ${names.join(' → ')}`, {
        class: type,
        path: names,
      });
    }
    if (transaction.modules.has(type) || this.#skipped.has(type)) return;
    let unmet =
      unmetInContext(conditions, context) ??
      (judged ? judged.unmet : unmetByServices(aboutServices(conditions), transaction.has));
    for (const needed of module.dependsOn) {
      if (unmet || transaction.modules.has(needed)) continue;
      const dependency = this.#modules.get(needed);
      if (!dependency)
        throw invalidModule(candidate, `depends on ${nameOf(needed)}, which no addModules() rule selected.`);
      yield* this.#run(dependency, [...path, type], judged);
      if (this.#skipped.has(needed)) unmet = `it depends on ${nameOf(needed)}, which was skipped`;
    }
    if (unmet) {
      this.#skipped.add(type);
      return this.run.skip(rule, candidate, unmet);
    }
    transaction.modules.add(type);
    this.ran.push(type);
    try {
      yield instance.register(transaction.services, context);
    } catch (cause) {
      throw moduleFailed(candidate, cause);
    }
    for (const [name, options] of factoriesOf(type)) {
      const registration = factoryRegistration(module, name, options);
      this.run.decide(
        options.when === undefined ? [] : [options.when],
        registration,
        registration.service,
        (reason) => {
          if (reason) this.run.skip(rule, candidate, `${name}() was left out: ${reason}`);
          else transaction.add(registration, 'append');
        },
      );
    }
  }
}

function readModule(rule: Rule, candidate: Candidate): Module {
  const { class: type, ownMarks } = candidate;
  if (type.length > 0) {
    throw invalidModule(
      candidate,
      'has constructor parameters, but a module runs before any service exists.',
      'Use the context that register() is given, or narrow the rule.',
    );
  }
  let instance: Module['instance'];
  try {
    instance = new type() as Module['instance'];
  } catch (cause) {
    throw moduleFailed(candidate, cause);
  }
  const setting = (name: string): unknown => ownStatic(type, name) ?? instance[name];
  const order = ownMarks.order ?? setting('order') ?? 0;
  const dependsOn = setting('dependsOn') ?? [];
  if (typeof order !== 'number') throw badArgument(`${type.name}.order`, 'a number', order);
  for (const each of [dependsOn].flat())
    if (typeof each !== 'function') throw badArgument(`${type.name}.dependsOn`, 'module classes', each);
  const own = [setting('when'), ...ownMarks.services.map((mark) => mark.when)].filter(
    (each) => each !== undefined,
  );
  const conditions = [
    ...aboutServices(rule.conditions),
    ...own.map((each) => requireCondition(`${type.name}.when`, each)),
  ];
  return { rule, candidate, instance, order, dependsOn: [dependsOn].flat() as Class[], conditions };
}

function factoriesOf(type: Class): (readonly [string, FactoryMarkOptions])[] {
  return lineage(type)
    .reverse()
    .flatMap((each) => {
      const call = `${each.name}.factories`;
      const statics = Object.entries(
        requireObject(call, 'options by method name', ownStatic(each, 'factories') ?? {}),
      );
      return [
        ...ownMemberMarks(each, 'factories'),
        ...statics.map(([name, options]) => [name, requireFactoryOptions(call, options)] as const),
      ];
    });
}

function factoryRegistration(
  { candidate, instance }: Module,
  name: string,
  options: FactoryMarkOptions,
): Registration {
  const method = instance[name] as Method;
  const read = candidate.description.methods?.find((each) => each.name === name);
  const service = options.as ?? read?.returns;
  if (typeof method !== 'function')
    throw invalidModule(candidate, `has no method "${name}" to use as a factory.`);
  if (!service)
    throw invalidModule(
      candidate,
      `does not say what ${name}() makes.`,
      'Declare its return type, or give the mark an "as".',
    );
  const label = `${candidate.name}.${name}()`;
  return {
    kind: 'factory',
    name: label,
    service: plainService(service),
    lifetime: options.lifetime ?? 'transient',
    key: options.key ?? undefined,
    decorators: [],
    async: Boolean(read?.async) || Object.prototype.toString.call(method) === '[object AsyncFunction]',
    needs: mergeSources(method, {
      listed: options.inject && explicitList(label, options.inject),
      declared: candidate.description.untyped ? undefined : read?.parameters,
      reflected: reflectedTypes(candidate.class.prototype, name),
    }),
    factory: (_provider, _key, ...needs) => method.apply(instance, needs),
  };
}

function invalidModule(
  { description, class: type }: Candidate,
  trouble: string,
  hint?: string,
): ScanwireError {
  return new ScanwireError(
    'invalid-module',
    withHints(`The module ${labelOf(description)} ${trouble}`, hint),
    { class: type },
  );
}

function moduleFailed({ description, class: type }: Candidate, cause: unknown): ScanwireError {
  return new ScanwireError(
    'module-failed',
    `The module ${labelOf(description)} failed: ${messageOf(cause)}`,
    { class: type, cause },
  );
}
