import {
  badArgument,
  requireFunction,
  requireObject,
  requireOptions,
  requireText,
} from '../../model/arguments.js';
import { requireCondition } from '../../model/condition.js';
import type { Condition, ConfigReader } from '../../model/condition.js';
import { isAsyncFunction, isClass } from '../../model/lineage.js';
import { propertyOf } from '../../model/plain-data.js';
import type { NamedArguments } from '../../model/provider.js';
import { namedArguments, recordCall } from '../../model/recorded-calls.js';
import { requireLifetime, requireStrategy } from '../../model/registration.js';
import type { Decoration, DuplicateStrategy, Lifetime } from '../../model/registration.js';
import { isService, requireService } from '../../model/service.js';
import type { Class, Service, ServiceClass } from '../../model/service.js';
import type { Catalog } from '../../model/source.js';
import type { ScanTarget } from '../../model/target.js';
import { apply } from '../apply/applying.js';
import type { Prepared } from '../apply/filling.js';
import type { ScanReport } from '../apply/report.js';
import { requireAnswer } from '../rules/answers.js';
import type { ClassInfo, PerClass } from '../rules/candidate.js';
import { ConditionJudge, heldBy } from '../rules/conditions.js';
import { testsOf } from '../rules/filter.js';
import type { FilterBuilder, Test } from '../rules/filter.js';
import type { InspectedClass } from '../rules/inspection.js';
import { IS_DECORATOR, IS_MODULE } from '../rules/roles.js';
import type { ModuleMap, Rule, ScanPlan, Selector, Source } from '../rules/scan-plan.js';
import {
  MARKED,
  MATCHING_INTERFACE,
  SELF,
  implementedInterfaces,
  listed,
  selfWithInterfaces,
} from '../rules/selectors.js';
import type { InterfaceTest } from '../rules/selectors.js';
import type { ConditionalRule } from '../select/conditional-rules.js';
import { candidatesOf } from '../select/group-selection.js';
import { inspectSources } from '../select/inspect-sources.js';
import { select, selectedClasses, selecting } from '../select/selection.js';
import { runAsync, runSync } from '../select/steps.js';
import type { Steps } from '../select/steps.js';
import {
  ANY_RULE,
  CLASSES,
  CLASSES_OR_DECORATORS,
  withImpliedRule,
  withRule,
  withSetting,
  withSource,
} from './plan-edits.js';
import type { RuleKinds } from './plan-edits.js';
import type { ClassRule, SourceOptions } from './stages.js';

/** The fluent chain. Each call checks its arguments, and gives a chain with a changed plan. `stages.ts` has its types. */
export class Chain implements ClassRule {
  /** The command line and the generators read this. */
  readonly '~plan': ScanPlan;
  readonly #prepared: Prepared | undefined;

  constructor(plan: ScanPlan, prepared?: Prepared) {
    this['~plan'] = plan;
    this.#prepared = prepared;
  }

  from(...given: readonly unknown[]): this {
    recordCall('from', given);
    return this.#request('from', 'files', given, ['optional', 'isolate', 'timeout']);
  }

  fromPackages(...given: readonly unknown[]): this {
    return this.#request('fromPackages', 'packages', given, ['optional']);
  }

  fromModules(modules: ModuleMap): this {
    return this.#source({
      kind: 'modules',
      modules: { ...requireObject('fromModules', 'modules by path', modules) },
    });
  }

  fromClasses(...given: readonly ServiceClass[]): this {
    const classes = given.flat() as Class[];
    for (const each of classes)
      if (typeof each !== 'function' || !isService(each)) throw badArgument('fromClasses', 'classes', each);
    return this.#source({ kind: 'classes', classes });
  }

  using(catalog: Catalog): this {
    if (typeof propertyOf(catalog, 'scanwireCatalog') !== 'number')
      throw badArgument('using', 'the default export of a generated catalog', catalog);
    return new Chain({ ...this['~plan'], catalog }) as this;
  }

  addClasses(filter?: FilterBuilder): this {
    return this.#rule('addClasses', filter);
  }

  addRoots(filter?: FilterBuilder): this {
    return this.#rule('addRoots', filter);
  }

  addDecorators(filter?: FilterBuilder): this {
    return this.#rule('addDecorators', filter, IS_DECORATOR);
  }

  addModules(filter?: FilterBuilder): this {
    return this.#rule('addModules', filter, IS_MODULE);
  }

  asSelf(): this {
    return this.#as('asSelf', SELF);
  }

  as(...given: readonly (Service | ((info: ClassInfo) => Service | readonly Service[]))[]): this {
    const [first] = given;
    if (given.length === 1 && typeof first === 'function' && !isClass(first))
      return this.#as('as', listed(first as () => Service));
    const services = given.flat().map((each) => requireService('as', each));
    return this.#as('as', { ...listed(() => services), listed: services });
  }

  asImplementedInterfaces(test?: InterfaceTest): this {
    return this.#as('asImplementedInterfaces', implementedInterfaces(test), test);
  }

  asSelfWithInterfaces(test?: InterfaceTest): this {
    return this.#as('asSelfWithInterfaces', selfWithInterfaces(test), test);
  }

  asMatchingInterface(): this {
    return this.#as('asMatchingInterface', MATCHING_INTERFACE);
  }

  asMarked(): this {
    return this.#as('asMarked', MARKED);
  }

  forEach(handle: NonNullable<Rule['forEach']>): this {
    return this.#set('forEach', ['addClasses'], () => ({ forEach: requireFunction('forEach', handle) }));
  }

  withSingletonLifetime(): this {
    return this.withLifetime('singleton');
  }

  withScopedLifetime(): this {
    return this.withLifetime('scoped');
  }

  withTransientLifetime(): this {
    return this.withLifetime('transient');
  }

  withLifetime(given: Lifetime | PerClass<Lifetime>): this {
    if (typeof given !== 'function') requireLifetime('withLifetime', given);
    return this.#set('withLifetime', CLASSES_OR_DECORATORS, () => ({
      lifetime: typeof given === 'function' ? given : () => given,
    }));
  }

  withKey(given: unknown): this {
    recordCall('withKey', [given]);
    if (given === undefined || given === null) throw badArgument('withKey', 'a key or a function', given);
    const isPerClass = typeof given === 'function' && !isClass(given);
    const key: PerClass<unknown> = (type, info) =>
      isPerClass ? requireAnswer('withKey', given(type, info)) : given;
    return this.#set('withKey', CLASSES_OR_DECORATORS, () => ({ key }));
  }

  withArguments(given: NamedArguments | PerClass<NamedArguments | undefined>): this {
    recordCall('withArguments', [given]);
    const check = (args: unknown): NamedArguments =>
      namedArguments('withArguments', requireAnswer('withArguments', args) as NamedArguments);
    const fixed = typeof given === 'function' && !isClass(given) ? undefined : check(given);
    const args: PerClass<NamedArguments> = (type, info) =>
      fixed ?? check((given as PerClass<unknown>)(type, info) ?? {});
    return this.#set('withArguments', CLASSES_OR_DECORATORS, (rule) => ({ args: [...rule.args, args] }));
  }

  prefer(filter: FilterBuilder): this {
    const tests = testsOf('prefer', filter);
    return this.#set('prefer', CLASSES, (rule) => ({ preferences: [...rule.preferences, tests] }));
  }

  decoratedBy(given: Class | NonNullable<Decoration['wrap']>): this {
    recordCall('decoratedBy', [given]);
    if (typeof given !== 'function' || isAsyncFunction(given))
      throw badArgument('decoratedBy', 'a class, or a function that is not async', given);
    const decorator = isClass(given) ? { class: given as Class } : { wrap: given as Decoration['wrap'] };
    return this.#set('decoratedBy', CLASSES, (rule) => ({ decorators: [...rule.decorators, decorator] }));
  }

  onDuplicate(strategy: DuplicateStrategy): this {
    return this.#set('onDuplicate', CLASSES, () => ({ strategy: requireStrategy('onDuplicate', strategy) }));
  }

  eager(): this {
    return this.#set('eager', CLASSES, () => ({ eager: true }));
  }

  orderBy(rank: PerClass<number | string | undefined>): this {
    return this.#set('orderBy', ANY_RULE, () => ({ orderBy: requireFunction('orderBy', rank) }));
  }

  when(condition: Condition): this {
    recordCall('when', [condition]);
    return this.#set('when', ANY_RULE, (rule) => ({
      conditions: [...rule.conditions, requireCondition('when', condition)],
    }));
  }

  optional(): this {
    return this.#set('optional', ANY_RULE, () => ({ optional: true }));
  }

  async into(target: ScanTarget): Promise<ScanReport> {
    requireTarget('into', target);
    return runAsync(this.#run(withImpliedRule(this['~plan']), target));
  }

  intoSync(target: ScanTarget): ScanReport {
    requireTarget('intoSync', target);
    const plan = { ...withImpliedRule(this['~plan']), settings: { ...this['~plan'].settings, sync: true } };
    return runSync(this.#run(plan, target));
  }

  async prepare(): Promise<this> {
    const plan = withImpliedRule(this['~plan']);
    return this.#prepared ? this : (new Chain(plan, { selection: await select(plan) }) as this);
  }

  async classes(): Promise<Class[]> {
    const plan = withImpliedRule(this['~plan']);
    return selectedClasses(this.#prepared?.selection ?? (await select(plan)), plan);
  }

  inspect(): Promise<InspectedClass[]> {
    return inspectSources(this['~plan']);
  }

  *#run(plan: ScanPlan, target: ScanTarget): Steps<ScanReport> {
    const configured = (): ConfigReader | undefined => heldBy(target)?.configReader;
    const earlier = [
      ...new Set(heldBy(target)?.scans.flatMap((scan) => scan.conditionalRules)),
    ] as ConditionalRule[];
    const outer = heldBy(target)?.activeModule?.given;
    const { profiles = outer?.profiles, config = outer?.config } = plan.context;
    // A prepared scan has selected without a target, whose configuration or other scans may have a say.
    const isOutdated = ({ selection: { judge, rules } }: Prepared): unknown =>
      judge!.outdatedBy(configured()) ??
      (outer && judge!.warnings()[0]) ??
      earlier.some((each) => [...rules.values()].flatMap(candidatesOf).some((one) => each.fits(one)));
    const prepared = this.#prepared && !isOutdated(this.#prepared) ? this.#prepared : undefined;
    const judge = new ConditionJudge({ profiles, config }, configured, prepared?.selection.judge);
    const selection = prepared?.selection ?? (yield* selecting(plan, judge, earlier));
    return yield* apply(selection, { ...plan, judge }, target, prepared);
  }

  #request(
    call: string,
    kind: 'files' | 'packages',
    given: readonly unknown[],
    known: readonly (keyof SourceOptions)[],
  ): this {
    const patterns = given.flat();
    const last = patterns.at(-1);
    const options = requireOptions<SourceOptions>(
      call,
      known,
      typeof last === 'object' && last ? (patterns.pop() as object) : undefined,
    );
    if (patterns.length === 0) throw badArgument(call, 'a pattern', undefined);
    if (options.timeout !== undefined && !(options.timeout > 0 && options.isolate)) {
      throw badArgument(call, 'a timeout above 0, together with isolate', options.timeout);
    }
    return this.#source({
      kind,
      patterns: patterns.map((each) => requireText(call, 'a pattern', each)),
      ...options,
    });
  }

  #source(source: Source): this {
    return new Chain(withSource(this['~plan'], source)) as this;
  }

  #rule(call: Rule['call'], filter: FilterBuilder | undefined, ...role: Test[]): this {
    const tests = [...(filter === undefined ? [] : testsOf(call, filter)), ...role];
    return new Chain(withRule(this['~plan'], call, tests)) as this;
  }

  #as(call: string, selector: Selector, test?: InterfaceTest): this {
    if (test !== undefined) requireFunction(call, test);
    return this.#set(call, CLASSES, (rule) => ({ selectors: [...rule.selectors, selector] }));
  }

  #set(call: string, allowed: RuleKinds, change: (rule: Rule) => Partial<Rule>): this {
    return new Chain(withSetting(this['~plan'], call, allowed, change)) as this;
  }
}

function requireTarget(call: string, target: ScanTarget): void {
  const hint = 'Wrap another container in its adapter, such as toAwilix(container).';
  if (typeof propertyOf(target, '~open') !== 'function')
    throw badArgument(call, 'a ServiceCollection', target, hint);
}
