import type { Plan, PlanNode } from '../../container/internal.js';
import { HostedService } from '../../extensions/hosting/hosted-service.js';
import { hostedNodes } from '../../extensions/hosting/start-order.js';
import { declarationFor, supertypesOf } from '../../model/assignability.js';
import { walkDependency } from '../../model/dependency.js';
import { lineage } from '../../model/lineage.js';
import { append } from '../../model/lists.js';
import { ServiceProvider } from '../../model/provider.js';
import {
  TypeReference,
  argumentsOf,
  declared,
  isContract,
  isOpen,
  isService,
  isToken,
  substitute,
} from '../../model/service.js';
import type { ServiceClass, Token, TypeRef } from '../../model/service.js';

/** What a lookup comes to: an instance of a node, the provider itself, or the error with this code. */
export type Answer = PlanNode | 'provider' | { readonly code: string };

/** A type that the compiled provider can be asked for. */
interface Question {
  readonly type: TypeRef;
  /** The alias by which it is asked for. */
  readonly alias?: string;
  /** It stands for the unknown subclasses of its one argument. Without an argument, it stands for any others. */
  readonly derived?: boolean;
}

/** One row of a compiled file's table. */
export interface LookupRow extends Question {
  readonly key: unknown;
  readonly answer: Answer;
  /** Absent when it counts for single lookups and for the list alike. */
  readonly only?: 'single' | 'list';
}

/** Asks the plan all that a provider could be asked at run time, when there is no planner any more. */
export function lookupsOf(plan: Plan): LookupRow[] {
  const { types } = plan.contents;
  const questions = questionsOf(plan);
  const lookups = [...questions.values()].flatMap((question) => answersTo(question, question.type, plan));
  const isAsked = (type: TypeRef): boolean => questions.has(questionId({ type }, plan));

  const families = new Map<unknown, TypeRef[]>();
  const templates = [...plan.entries].flatMap(([{ service }, { probe }]) =>
    probe ? types.bind(service) : [],
  );
  const members = [...questions.values()].flatMap(({ type }) => (argumentsOf(type).length > 0 ? type : []));
  for (const type of [...templates, ...members]) append(families, types.identify(type), type);
  for (const family of families.values()) {
    if (templates.some((each) => each === family[0])) {
      // The container would make a new member of an open generic class.
      const type = withArguments(family[0]!, []);
      for (const key of keysOf(type, plan).filter(
        (each) => plan.contents.index.family(type, each).length > 0,
      ))
        lookups.push({ type, derived: true, key, answer: { code: 'not-compiled' } });
    } else
      lookups.push(...relatedLookups(family, plan).filter((each) => each.derived || !isAsked(each.type)));
  }
  if (isAsked(ServiceProvider)) return lookups;
  return [...lookups, { type: ServiceProvider, key: undefined, answer: 'provider', only: 'single' }];
}

function questionId({ type, alias = '' }: Question, { contents }: Plan): string {
  return `${contents.types.keyOf(type)} ${alias}`;
}

/**
 * Each registered service, also with its last type arguments left out, each member that a parameter names, and each
 * base class in the sources, whose list holds its registered subclasses.
 */
function questionsOf(plan: Plan): Map<string, Question> {
  const { types } = plan.contents;
  const questions = new Map<string, Question>();
  const ask = (given: TypeRef, alias?: string): void => {
    const companion = isToken(given) && types.declarationOfClass(given);
    const question = { type: companion ? declared(companion) : types.bind(given), alias };
    if (!isOpen(given) && !questions.has(questionId(question, plan)))
      questions.set(questionId(question, plan), question);
  };
  for (const [{ service }, { probe }] of plan.entries) {
    const type = types.bind(service);
    const args = argumentsOf(type);
    for (let count = args.length; count >= 0 && !probe; count--)
      ask(withArguments(type, args.slice(0, count)));
  }
  for (const base of keysByBase(plan).keys()) if (types.foundAs(base).length > 0) ask(base);
  for (const { parameters, fields, bindings = [] } of plan.nodes.filter((node) => !node.probe)) {
    for (const { dependency } of [...parameters, ...fields]) {
      walkDependency(dependency, (found) => {
        if (!('type' in found) || !isContract(found.type) || found.kind === 'factory') return;
        const type = substitute(found.type, bindings);
        if (argumentsOf(type).length > 0) ask(type);
        if (found.type.alias && !isOpen(found.type)) ask(type, found.type.alias.name);
      });
    }
  }
  return questions;
}

function withArguments(type: TypeRef, args: readonly TypeRef[]): TypeRef {
  return isContract(type) && type.args.length + args.length > 0
    ? new TypeReference(type.name, type.from, args, type.declaration)
    : type;
}

function keysOf(type: TypeRef, plan: Plan): unknown[] {
  const { index, types } = plan.contents;
  const ofSubclasses = keysByBase(plan).get(types.identify(type) as ServiceClass) ?? [];
  return [...new Set([undefined, ...index.keys(type), ...ofSubclasses])];
}

const KEYS_BY_BASE = /* @__PURE__ */ new WeakMap<Plan, Map<ServiceClass, unknown[]>>();

/** For each base class, the keys under which its subclasses are registered. */
function keysByBase(plan: Plan): Map<ServiceClass, unknown[]> {
  if (!KEYS_BY_BASE.has(plan)) {
    const keys = new Map<ServiceClass, unknown[]>();
    for (const { class: type, service, key } of plan.contents.registrations) {
      const own = type ?? service;
      if (typeof own === 'function') for (const base of lineage(own).slice(1)) append(keys, base, key);
    }
    KEYS_BY_BASE.set(plan, keys);
  }
  return KEYS_BY_BASE.get(plan)!;
}

/** The rows for a question, which the plan answers as it does `asked`. */
function answersTo(question: Question, asked: TypeRef, plan: Plan): LookupRow[] {
  const answerOf = (node: PlanNode): Answer => plan.faultBeneath(node)?.fault ?? node;
  const { types } = plan.contents;
  return keysOf(asked, plan).flatMap((key): LookupRow[] => {
    // The host starts all that this list holds, so it leaves out what the container's host would.
    const isHosted = key === undefined && types.identify(asked) === types.identify(HostedService);
    const [one, list] = [plan.one(asked, key), plan.all(asked, key)];
    const single = one && answerOf(one);
    const isSound = list && answerOf(list) === list;
    const members = isSound
      ? isHosted
        ? hostedNodes(plan)
        : list.edges.map((edge) => edge.to)
      : list
        ? [answerOf(list)]
        : [];
    if (single && single === members.at(-1)) return members.map((answer) => ({ ...question, key, answer }));
    return [
      ...members.map((answer): LookupRow => ({ ...question, key, answer, only: 'list' })),
      ...(single ? [{ ...question, key, answer: single, only: 'single' } as const] : []),
    ];
  });
}

/**
 * A mediator asks for `Handler.of(event.constructor)`, where variance, subtypes or `any` may give handlers to an
 * event that no parameter names. So the plan is asked about each known type, and about a subclass of each.
 */
function relatedLookups(members: readonly TypeRef[], plan: Plan): LookupRow[] {
  const { types } = plan.contents;
  const of = (...args: TypeRef[]): TypeRef => withArguments(members[0]!, args);
  const named = members.map((member) => argumentsOf(member)[0]!).filter(isService);
  const known = [
    ...named.flatMap((type) => [type, ...supertypesOf(type, types)]),
    ...[...types.declarations()].map((declaration) => declared(declaration)),
    // An event that no type names still has the handlers of its interfaces.
    ...(declarationFor(members[0]!, types)?.variance?.[0] === 'in' ? types.found() : []).flatMap((each) =>
      each.id ? declared(each) : [],
    ),
  ];
  const others = answersTo({ type: of(), derived: true }, of(class {}), plan);
  const isNews = (rows: LookupRow[]): boolean =>
    rows.length !== others.length || rows.some((row, at) => row.answer !== others[at]!.answer);
  const related = [...new Map(known.map((type) => [types.keyOf(type), type])).values()].flatMap((type) => {
    const value = isContract(type) ? type.declaration?.value : type;
    const exact = answersTo({ type: of(type) }, of(type), plan);
    const derived =
      typeof value === 'function'
        ? answersTo({ type: of(type), derived: true }, of(subclassOf(value)), plan)
        : others;
    return [exact, derived].filter(isNews).flat();
  });
  return [...related, ...others];
}

/** Made without `extends`, which would read the class and so count as using it. */
function subclassOf(base: ServiceClass): ServiceClass {
  return Object.setPrototypeOf(class {}, base) as ServiceClass;
}

/** The class or token that stands for a type at run time. */
export function runTimeValue(type: TypeRef): ServiceClass | Token | undefined {
  if (argumentsOf(type).length > 0 || !isService(type)) return undefined;
  if (!isContract(type)) return type as ServiceClass | Token;
  const { declaration } = type;
  const global: unknown = declaration?.global && Reflect.get(globalThis, declaration.name);
  return typeof global === 'function' ? (global as ServiceClass) : declaration?.value;
}
