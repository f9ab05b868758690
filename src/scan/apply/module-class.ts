import { badArgument, requireObject } from '../../model/arguments.js';
import { requireCondition } from '../../model/condition.js';
import type { Condition, ScanContext } from '../../model/condition.js';
import { declarationHint, labelOf } from '../../model/declaration.js';
import { ScanwireError, messageOf, withHints } from '../../model/errors.js';
import { isAsyncFunction, lineage } from '../../model/lineage.js';
import { ownMemberMarks, ownStatic, reflectedTypes } from '../../model/mark-store.js';
import type { FactoryMarkOptions } from '../../model/mark-store.js';
import { requireFactoryOptions } from '../../model/marks.js';
import { explicitList, mergeSources } from '../../model/parameters.js';
import type { Registration } from '../../model/registration.js';
import { plainService } from '../../model/service.js';
import type { Class } from '../../model/service.js';
import type { Candidate } from '../rules/candidate.js';
import { declaredStatic, ownLayers } from '../rules/class-marks.js';
import { aboutServices } from '../rules/conditions.js';
import type { Rule } from '../rules/scan-plan.js';

/** A module's instance, and what its class says about when it runs. */
export interface SelectedModule {
  readonly rule: Rule;
  readonly candidate: Candidate;
  readonly instance: Record<string, unknown> & { register(services: object, context: ScanContext): unknown };
  readonly order: number;
  readonly dependsOn: readonly Class[];
  readonly conditions: readonly Condition[];
}

export function readModule(rule: Rule, candidate: Candidate): SelectedModule {
  const { class: type, ownMarks } = candidate;
  if (type.length > 0) {
    throw invalidModule(
      candidate,
      'has constructor parameters, but a module runs before any service exists.',
      'Use the context that register() is given, or narrow the rule.',
    );
  }
  let instance: SelectedModule['instance'];
  try {
    instance = new type() as SelectedModule['instance'];
  } catch (cause) {
    throw moduleFailed(candidate, cause);
  }
  const layers = ownLayers(type, candidate.description);
  const setting = (name: string): unknown => declaredStatic(layers, name) ?? instance[name];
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

type FactoryMark = readonly [method: string, options: FactoryMarkOptions];

/** A module's marked methods, inherited ones too. A subclass that marks a method again replaces its marks. */
export function factoriesOf(type: Class): FactoryMark[] {
  return lineage(type).reduceRight<FactoryMark[]>((inherited, each) => {
    const call = `${each.name}.factories`;
    const statics = Object.entries(
      requireObject(call, 'options by method name', ownStatic(each, 'factories') ?? {}),
    );
    const own = [
      ...ownMemberMarks(each, 'factories'),
      ...statics.map(([name, options]): FactoryMark => [name, requireFactoryOptions(call, options)]),
    ];
    return [...inherited.filter(([name]) => !own.some(([other]) => other === name)), ...own];
  }, []);
}

export function methodRegistration(
  candidate: Candidate,
  instance: Record<string, unknown>,
  name: string,
  options: FactoryMarkOptions,
): Registration {
  const method = instance[name];
  const read = candidate.description.methods?.find((each) => each.name === name);
  const service = options.as ?? read?.returns;
  if (typeof method !== 'function')
    throw invalidModule(candidate, `has no method "${name}" to use as a factory.`);
  if (!service)
    throw invalidModule(
      candidate,
      `does not say what ${name}() makes.`,
      (candidate.description.compiled && declarationHint([candidate.description])) ||
        'Declare its return type, or give the mark an "as".',
    );
  const label = `${candidate.name}.${name}()`;
  return {
    kind: 'factory',
    name: label,
    method: { class: candidate.class, name },
    service: plainService(service),
    lifetime: options.lifetime ?? 'transient',
    key: options.key ?? undefined,
    decorators: [],
    async: Boolean(read?.async) || isAsyncFunction(method),
    needs: mergeSources(method, {
      listed: options.inject && explicitList(label, options.inject),
      declared: candidate.description.untyped ? undefined : read?.parameters,
      reflected: reflectedTypes(candidate.class.prototype, name),
    }),
    factory: (_provider, _key, ...needs) => method.apply(instance, needs),
  };
}

export function invalidModule(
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

export function moduleFailed({ description, class: type }: Candidate, cause: unknown): ScanwireError {
  return new ScanwireError(
    'module-failed',
    `The module ${labelOf(description)} failed: ${messageOf(cause)}`,
    { class: type, cause },
  );
}
