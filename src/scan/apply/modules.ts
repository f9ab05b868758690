import { badArgument } from '../../model/arguments.js';
import { requireCondition } from '../../model/condition.js';
import type { Condition, ScanContext } from '../../model/condition.js';
import { labelOf } from '../../model/declaration.js';
import { ScanwireError, messageOf } from '../../model/errors.js';
import { ownStatic } from '../../model/mark-store.js';
import { nameOf } from '../../model/service.js';
import type { Class } from '../../model/service.js';
import type { Candidate } from '../rules/candidate.js';
import { aboutServices, unmetInContext } from '../rules/conditions.js';
import { factoriesOf, factoryRegistration, invalidModule } from './module-factories.js';
import type { Rule } from '../rules/scan-plan.js';
import type { Choice } from '../select/group-selection.js';
import { attempt } from '../select/problems.js';
import type { Steps } from '../select/steps.js';
import type { ScanRun } from './scan-run.js';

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
    choices: ReadonlyMap<Rule, Choice>,
  ) {
    for (const [rule, { chosen }] of choices) {
      for (const candidate of rule.call === 'addModules' ? chosen : []) {
        run.isRepeatable = false;
        if (run.transaction.modules.has(candidate.class))
          run.skip(rule, candidate, 'already-run', 'it has already run');
        else if (!this.#modules.has(candidate.class))
          attempt(run.problems, () => this.#modules.set(candidate.class, readModule(rule, candidate)));
      }
    }
  }

  *runRule(rule: Rule): Steps {
    if (this.run.problems.length > 0) return void (this.run.isComplete = false);
    const modules = [...this.#modules.values()].filter((module) => module.rule === rule);
    for (const module of modules.sort((one, other) => one.order - other.order)) {
      const involved = this.#withDependencies(module);
      if (aboutServices([...involved].flatMap((each) => each.conditions)).length === 0) {
        yield* this.#run(module, []);
        continue;
      }
      const conditions = aboutServices(module.conditions);
      this.run.waiting.push({
        owner: module,
        conditions,
        follows: involved,
        settle: (unmet) => this.#run(module, [], unmet),
      });
    }
  }

  #withDependencies(module: Module): Set<Module> {
    const found = new Set([module]);
    for (const { dependsOn } of found)
      for (const type of dependsOn) found.add(this.#modules.get(type) ?? module);
    return found;
  }

  /** `judged` is why its conditions about services failed, where it has waited for them. */
  *#run(module: Module, path: readonly Class[], judged?: string): Steps {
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
    let unmet = unmetInContext(conditions, context) ?? judged;
    for (const needed of module.dependsOn) {
      if (unmet || transaction.modules.has(needed)) continue;
      const dependency = this.#modules.get(needed);
      if (!dependency)
        throw invalidModule(candidate, `depends on ${nameOf(needed)}, which no addModules() rule selected.`);
      yield* this.#run(dependency, [...path, type]);
      if (this.#skipped.has(needed)) unmet = `it depends on ${nameOf(needed)}, which was skipped`;
    }
    if (unmet) {
      this.#skipped.add(type);
      return this.run.skip(rule, candidate, 'condition', unmet);
    }
    transaction.modules.add(type);
    this.ran.push(type);
    try {
      yield* this.run.callUser(candidate, 'register()', instance.register, () =>
        instance.register(transaction.services, context),
      );
    } catch (cause) {
      throw moduleFailed(candidate, cause);
    }
    for (const [name, options] of factoriesOf(type)) {
      const registration = attempt(this.run.problems, () =>
        factoryRegistration(candidate, instance, name, options),
      );
      if (!registration) continue;
      this.run.decide(
        options.when === undefined ? [] : [options.when],
        registration,
        registration.service,
        (reason) => {
          if (reason) this.run.skip(rule, candidate, 'condition', `${name}() was left out: ${reason}`);
          else this.run.onBehalfOf(candidate, () => transaction.add(registration, 'append'));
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

function moduleFailed({ description, class: type }: Candidate, cause: unknown): ScanwireError {
  return new ScanwireError(
    'module-failed',
    `The module ${labelOf(description)} failed: ${messageOf(cause)}`,
    { class: type, cause },
  );
}
