import { ScanwireError } from '../../model/errors.js';
import { nameOf } from '../../model/service.js';
import { unmetByServices } from '../../model/service-conditions.js';
import type { Class } from '../../model/service.js';
import { aboutServices } from '../rules/conditions.js';
import type { Rule } from '../rules/scan-plan.js';
import type { Choice } from '../select/group-selection.js';
import { keepingProblems } from '../select/problems.js';
import type { Steps } from '../select/steps.js';
import { factoriesOf, methodRegistration, invalidModule, moduleFailed, readModule } from './module-class.js';
import type { SelectedModule } from './module-class.js';
import type { ScanRun } from './scan-run.js';

/** Runs the modules of one scan, each once and after those that it depends on. */
export class ModuleRunner {
  readonly ran: Class[] = [];
  readonly #modules = new Map<Class, SelectedModule>();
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
          keepingProblems(run.problems, () =>
            this.#modules.set(candidate.class, readModule(rule, candidate)),
          );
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
      const follows = new Set([...involved].map(({ candidate }) => candidate.class));
      const conditional = { ...this.run.conditional(rule, module.candidate, module.conditions), follows };
      this.run.deferred.set(conditional, (unmet) => this.#run(module, [], unmet));
    }
  }

  #withDependencies(module: SelectedModule): Set<SelectedModule> {
    const found = new Set([module]);
    for (const { dependsOn } of found)
      for (const type of dependsOn) found.add(this.#modules.get(type) ?? module);
    return found;
  }

  /** A module cannot run once its scan has ended, so a build stops if the service that it missed has come since. */
  #guardAgainstLateService({ rule, candidate, conditions }: SelectedModule, unmet: string): void {
    const { run } = this;
    const conditional = run.conditional(rule, candidate, conditions);
    const wanted = conditional.conditions.map(({ present, key }) => ({ present, key }));
    if (!unmetByServices(wanted, run.transaction.has)) return;
    const error = invalidModule(
      candidate,
      `was skipped, since ${unmet}. That came only later.`,
      'Register it before the scan, or name the module that does in dependsOn.',
    );
    run.onBehalfOf(candidate, () => run.transaction.when(conditional, unmet, throwing(error)));
  }

  /** `path` holds the modules that depend on it. `verdict` is why a `present` or `missing` condition failed. */
  *#run(module: SelectedModule, path: readonly Class[], verdict?: string): Steps {
    const { transaction, judge } = this.run;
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
    let unmet = judge.unmet(conditions, candidate) ?? verdict;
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
      if (unmet === verdict) this.#guardAgainstLateService(module, unmet);
      return this.run.skip(rule, candidate, 'condition', unmet);
    }
    const follows = module.dependsOn.map((needed) => transaction.modules.get(needed)!);
    const own = { class: type, follows, given: judge.given };
    transaction.modules.set(type, own);
    this.ran.push(type);
    try {
      yield* this.run.callUser(
        candidate,
        'register()',
        instance.register,
        () => instance.register(transaction.services, judge.context),
        own,
      );
    } catch (cause) {
      throw moduleFailed(candidate, cause);
    }
    for (const [name, options] of factoriesOf(type)) {
      const registration = keepingProblems(this.run.problems, () =>
        methodRegistration(candidate, instance, name, options),
      );
      if (!registration) continue;
      const conditions = options.when === undefined ? [] : [options.when];
      this.run.offer(
        { rule, candidate, registration, strategy: 'append', conditions, module: own },
        (code, reason) => this.run.skip(rule, candidate, code, `${name}() was left out: ${reason}`),
      );
    }
  }
}

function throwing(error: ScanwireError): () => never {
  return () => {
    throw error;
  };
}
