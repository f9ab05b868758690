import type { Bindings } from '../../model/assignability.js';
import { isClassDescription } from '../../model/declaration.js';
import { injectionsIn } from '../../model/dependency.js';
import type { Dependency, Parameter } from '../../model/dependency.js';
import type { ScanwireError } from '../../model/errors.js';
import { append } from '../../model/lists.js';
import { injectedFields } from '../../model/parameters.js';
import { sameServiceAndKey } from '../../model/same-service.js';
import { argumentsOf, declarationOf, isOpen, isVariable, substitute } from '../../model/service.js';
import type { Class, TypeRef } from '../../model/service.js';
import type { Candidate } from '../rules/candidate.js';
import type { ConditionJudge } from '../rules/conditions.js';
import { innerTypeOf } from '../rules/roles.js';
import { RuleArguments } from '../rules/rule-arguments.js';
import { registers } from '../rules/scan-plan.js';
import type { Rule } from '../rules/scan-plan.js';
import type { Conditionals } from './conditional-rules.js';
import { DependencyChooser } from './dependency-chooser.js';
import type { Implementer, ParameterNeed } from './dependency-chooser.js';
import type { Implementations } from './implementations.js';
import { inOrder } from './order.js';
import { keepProblem } from './problems.js';
import type { Steps } from './steps.js';

/** A class that an `addRoots` rule draws in, under one service and key. */
export interface Drawn extends Implementer {
  /** The class whose parameter asked for it. */
  readonly by: Class;
  forList: boolean;
}

/** A class whose needs are still to be followed. */
interface Visit {
  readonly candidate: Candidate;
  readonly bindings?: Bindings;
  /** The parameters that a `Factory` call fills. */
  readonly supplied?: readonly string[];
  /** The class around which it is a decorator. */
  readonly wrapped?: Candidate;
  /** The rule that gives it its arguments. */
  readonly rule?: Rule;
  /** The class whose parameter asked for it. */
  readonly from?: Visit;
}

/**
 * A `Box<T>` that takes `Box<Box<T>>` never runs out of new types. Past this depth such a class is not followed
 * further, and the build refuses it. A type that no class has made larger in this way may have any depth.
 */
const DEEPEST_GROWTH = 6;

/** Follows the constructors of one `addRoots` rule's classes, breadth first. */
export class RootWalk {
  readonly chooser: DependencyChooser;
  readonly #drawn = new Map<Candidate, Drawn[]>();
  readonly #visited = new Map<Candidate, Set<string>>();
  readonly #answers = new Map<unknown, Map<string, Implementer[]>>();
  #next: Visit[] = [];

  constructor(
    private readonly rule: Rule,
    private readonly chosen: ReadonlyMap<Rule, readonly Candidate[]>,
    private readonly implementations: Implementations,
    private readonly judge: ConditionJudge | undefined,
    conditionals: Conditionals,
  ) {
    this.chooser = new DependencyChooser(rule, [...chosen.keys()], implementations, judge, conditionals);
  }

  /** `wrappers` are the rule's `decoratedBy` classes. Gives what was drawn in, in the order of a scan. */
  *run(wrappers: readonly Candidate[], problems: ScanwireError[]): Steps<Drawn[]> {
    const { rule, judge } = this;
    const roots = this.chosen.get(rule)!.filter((root) => !judge?.unmetByMarks(root));
    for (const root of roots) {
      this.#visit({ candidate: root, rule });
      for (const candidate of wrappers) this.#next.push({ candidate, wrapped: root, rule });
    }
    // The scan's decorators may wrap any class that is drawn in, so their parameters are followed too.
    for (const [other, decorators] of roots[0] ? this.chosen : [])
      if (other.call === 'addDecorators')
        for (const candidate of decorators) this.#next.push({ candidate, wrapped: candidate, rule: other });
    while (this.#next.length > 0) {
      const round = this.#next;
      this.#next = [];
      yield* this.implementations.describe(round.map(({ candidate }) => candidate));
      for (const visit of round) {
        try {
          yield* this.#follow(visit);
        } catch (error) {
          keepProblem(this.implementations.errorsOf(visit.candidate) ?? problems, error);
        }
      }
    }
    const drawn = inOrder(undefined, [...this.#drawn.keys()]);
    yield* this.implementations.describe(drawn);
    return drawn.flatMap((candidate) => this.#drawn.get(candidate)!);
  }

  #visit(visit: Visit): void {
    const { candidate, bindings = [], supplied } = visit;
    const variant = `${bindings.map((each) => each && this.implementations.types.keyOf(each))} ${supplied}`;
    const variants = this.#visited.get(candidate) ?? new Set();
    if (!variants.has(variant) && !growsEndlessly(visit)) this.#next.push(visit);
    this.#visited.set(candidate, variants.add(variant));
  }

  *#follow(visit: Visit): Steps {
    const { candidate, wrapped } = visit;
    const { types } = this.implementations;
    const owner = [...this.chosen].find(([rule, classes]) => registers(rule) && classes.includes(candidate));
    const { parameters } = new RuleArguments(visit.rule ?? owner?.[0] ?? this.rule, types).fill(
      candidate,
      wrapped,
    );
    const inner = wrapped && innerTypeOf(candidate.class, parameters, wrapped.class, types);
    yield* this.#followAll([...parameters, ...injectedFields(candidate.class)], visit, inner);
  }

  *#followAll(parameters: readonly Parameter[], visit: Visit, inner?: TypeRef): Steps {
    for (const { name, dependency } of parameters)
      if (!visit.supplied?.includes(name)) yield* this.#followOne(dependency, visit, inner);
  }

  *#followOne(dependency: Dependency, visit: Visit, inner?: TypeRef): Steps<unknown> {
    switch (dependency.kind) {
      case 'one':
      case 'list':
        return (
          dependency.type === inner || (yield* this.#draw({ ...dependency, form: dependency.kind }, visit))
        );
      case 'keyed':
        return yield* this.#draw({ form: 'keyed', type: dependency.type }, visit);
      case 'factory':
        return yield* this.#drawForFactory(dependency.type, dependency.names, visit);
      case 'object':
        if (dependency.type && (yield* this.#draw({ form: 'one', type: dependency.type }, visit))) return;
        return yield* this.#followAll(dependency.properties, visit, inner);
      case 'function':
      case 'lazy':
      case 'promise':
      case 'derived':
        return yield* this.#followOne(dependency.of, visit);
      case 'value':
        for (const each of injectionsIn(dependency.value)) yield* this.#followOne(each, visit);
        return;
      case 'optional':
      case 'unknown':
        return;
      default:
        return dependency satisfies never;
    }
  }

  /** A `Factory` also builds a class that nothing registers, such as one outside the sources. */
  *#drawForFactory(type: TypeRef, supplied: readonly string[] | undefined, visit: Visit): Steps {
    if (yield* this.#draw({ form: 'one', type }, visit, supplied)) return;
    const declaration = declarationOf(type);
    if (declaration?.value && isClassDescription(declaration) && !declaration.abstract)
      this.#visit({
        candidate: this.implementations.outsider(declaration),
        bindings: [...argumentsOf(type)],
        supplied,
        from: visit,
      });
  }

  /** Draws in the classes for a need, and says whether the sources have any. */
  *#draw(given: ParameterNeed, visit: Visit, supplied?: readonly string[]): Steps<boolean> {
    const { types } = this.implementations;
    const need = { ...given, type: substitute(given.type, visit.bindings ?? []) };
    const { form, type, key } = need;
    if (isVariable(type)) return false;
    if (!this.#answers.has(key)) this.#answers.set(key, new Map());
    const known = this.#answers.get(key)!;
    const text = `${form} ${types.keyOf(type)}`;
    if (!known.has(text)) known.set(text, yield* this.chooser.answersTo(need));
    const answers = known.get(text)!;
    // A tie is registered, so that the build can report it. What the rivals take is not followed.
    const areRivals =
      form === 'one' &&
      answers.filter((each) => each.certain && !each.registered && !isOpen(each.service)).length > 1;
    for (const answer of answers) {
      const { candidate, bindings } = answer;
      if (!areRivals) this.#visit({ candidate, bindings, supplied, from: visit });
      if (answer.registered) continue;
      const earlier = this.#drawn.get(candidate)?.find((other) => sameServiceAndKey(other, answer, types));
      if (earlier) earlier.forList ||= form === 'list';
      else append(this.#drawn, candidate, { ...answer, by: visit.candidate.class, forList: form === 'list' });
    }
    return answers.length > 0;
  }
}

function growsEndlessly({ candidate, bindings = [], from }: Visit): boolean {
  const depth = depthOf(bindings);
  if (depth <= DEEPEST_GROWTH) return false;
  for (let earlier = from; earlier?.bindings?.length; earlier = earlier.from)
    if (earlier.candidate === candidate && depthOf(earlier.bindings) < depth) return true;
  return false;
}

function depthOf(types: readonly (TypeRef | undefined)[]): number {
  return Math.max(0, ...types.map((type) => (type ? 1 + depthOf(argumentsOf(type)) : 0)));
}
