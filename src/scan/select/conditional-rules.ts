import { fits } from '../../model/assignability.js';
import type { Condition } from '../../model/condition.js';
import type { ClassDescription } from '../../model/declaration.js';
import { append } from '../../model/lists.js';
import type { TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { isWrittenWider, namesExactly, ownTests, repeats } from '../rules/breadth.js';
import { Candidate } from '../rules/candidate.js';
import { aboutServices } from '../rules/conditions.js';
import { judge } from '../rules/filter.js';
import type { Rule } from '../rules/scan-plan.js';
import { selectorsOf } from '../rules/selectors.js';
import type { LoadGroup } from './load-groups.js';

/** A rule that has a condition. The condition goes with its classes, into the wider rules that follow. */
export class ConditionalRule {
  /** Why the environment switches it off. */
  readonly unmet: string | undefined;
  /** The conditions that are still to be judged. */
  readonly open: readonly Condition[];
  /** The classes of its sources, by name. */
  readonly #classes = new Map<string, ClassDescription[]>();
  /** The files of its sources whose classes only an import would show. */
  readonly #opaqueFiles = new Set<string | undefined>();
  /** The classes that an earlier condition has kept from this rule. */
  readonly #leftOut = new Set<ClassDescription | undefined>();
  readonly #verdicts = new Map<ClassDescription, boolean | undefined>();

  /** `verdict` is absent for a catalog, which must serve every environment. */
  constructor(
    readonly rule: Rule,
    verdict: { readonly unmet: string | undefined } | undefined,
    loadGroups: readonly LoadGroup[],
    readonly types: () => TypeTable,
  ) {
    this.unmet = verdict?.unmet;
    this.open = verdict ? aboutServices(rule.conditions) : rule.conditions;
    for (const { classes, discover, file } of loadGroups.flatMap(({ modules }) => modules)) {
      for (const each of classes) append(this.#classes, each.name, each);
      if (discover) this.#opaqueFiles.add(file);
    }
  }

  /** Whether a class is in its sources and passes its filter. `undefined` when only the loaded class can tell. */
  fits(candidate: Candidate): boolean | undefined {
    const own = this.#find(candidate);
    if (!own) return false;
    if (this.#verdicts.get(own) === undefined) {
      const test = (each: Candidate): ReturnType<typeof judge> => judge(this.rule.tests, each, this.types);
      // Another scan may have another base, and so another path for the class.
      const verdict =
        (own === candidate.description ? undefined : test(new Candidate(own))) ?? test(candidate);
      this.#verdicts.set(own, verdict === undefined ? verdict : verdict === true);
    }
    return this.#verdicts.get(own);
  }

  leaveOut(candidate: Candidate): void {
    this.#leftOut.add(this.#find(candidate));
  }

  takes(candidate: Candidate): boolean {
    return !this.unmet && !this.#leftOut.has(this.#find(candidate));
  }

  /** The class as its own sources describe it. */
  #find({ description }: Candidate): ClassDescription | undefined {
    const isSame = (each: ClassDescription): boolean =>
      each === description || (each.id || each.value) === (description.id || description.value);
    const own = this.#classes.get(description.name)?.find(isSame);
    return own ?? (this.#opaqueFiles.has(description.file) ? description : undefined);
  }

  /** Whether its condition has a say in another rule at all. One that repeats it under a condition is its other side. */
  concerns(other: Rule): boolean {
    const { rule } = this;
    const isOwnKind = other.call === rule.call || other.call === 'addClasses' || other.call === 'addRoots';
    return isOwnKind && !(other.conditions.length > 0 && repeats(other, rule));
  }
}

/** Sets of conditions about services, of which one has to hold. */
export type Alternatives = readonly (readonly Condition[])[];

/** Why a class is switched off, or else what it still waits for. */
export type Inherited = string | Alternatives;

export const UNCONDITIONAL: Alternatives = [[]];

/** The conditional rules that a group of rules has to respect: its own, and those of earlier groups and scans. */
export class Conditionals {
  readonly #all: readonly ConditionalRule[];
  readonly #own: readonly ConditionalRule[];

  constructor(earlier: readonly ConditionalRule[], own: readonly ConditionalRule[]) {
    this.#all = [...earlier, ...own];
    this.#own = own;
  }

  get isEmpty(): boolean {
    return this.#all.length === 0;
  }

  /**
   * What each class of a rule inherits from the earlier, narrower rules. `members` are those that are sure to fit it,
   * and `rejected` those that do not. A rule that merely overlaps another is not wider.
   */
  inheritanceOf(
    rule: Rule,
    members: readonly Candidate[],
    rejected: readonly Candidate[],
  ): (candidate: Candidate) => Inherited {
    const narrower = this.#before(rule).filter(
      (each) =>
        each.concerns(rule) &&
        (isWrittenWider(rule, each.rule) || members.some((member) => each.fits(member) === false)) &&
        !rejected.some(
          (member) => each.fits(member) && typeof judge(ownTests(rule), member, each.types) === 'string',
        ),
    );
    return (candidate) =>
      narrower[0] && !namesExactly(rule, candidate) ? inheritedFrom(narrower, candidate) : UNCONDITIONAL;
  }

  /** What a class inherits when `addRoots` draws it in: as itself, or else as `type`. */
  whenDrawn(rule: Rule): (candidate: Candidate, isItself: boolean, type: TypeRef) => Inherited {
    const others = this.#all.filter((each) => each.rule !== rule && each.concerns(rule));
    return (candidate, isItself, type) => {
      const hasSay = (each: ConditionalRule): boolean => {
        const { call, tests, sources } = each.rule;
        // A condition on roots, or on all the classes at hand, singles out none that another root takes by name.
        const singlesOut = call === 'addClasses' && (tests.length > 0 || sources !== rule.sources);
        // A rule that only gives a class a further service has a say only in that service.
        return selectorsOf(each.rule).some((selector) =>
          isItself
            ? singlesOut && !selector.whyNone && this.#before(rule).includes(each)
            : selector.selfOnly
              ? singlesOut || tests.length > 0
              : !selector.listed || selector.listed.some((one) => fits(type, one, each.types(), [], true)),
        );
      };
      return inheritedFrom(others.filter(hasSay), candidate);
    };
  }

  /** Whether an earlier rule whose condition holds may prove to take the class, once all files are judged. */
  maySwitchOn(rule: Rule, candidate: Candidate): boolean {
    return this.#before(rule).some((each) => each.takes(candidate) && each.fits(candidate) !== false);
  }

  leaveOut(rule: Rule, candidate: Candidate): void {
    this.#own.find((each) => each.rule === rule)?.leaveOut(candidate);
  }

  #before({ number }: Rule): ConditionalRule[] {
    return this.#all.filter((each) => each.rule.number < number || !this.#own.includes(each));
  }
}

/** One rule that takes the class is enough. */
function inheritedFrom(conditionals: readonly ConditionalRule[], candidate: Candidate): Inherited {
  const fitting = conditionals.filter((each) => each.fits(candidate));
  if (!fitting[0]) return UNCONDITIONAL;
  const taking = fitting.filter((each) => each.takes(candidate));
  const sets = taking.map(({ open }) => open);
  if (taking[0]) return sets.every((each) => each[0]) ? sets : UNCONDITIONAL;
  const { rule, unmet = 'it is left out there' } = fitting.find((each) => each.unmet) ?? fitting[0];
  return `rule ${rule.number} switches it off: ${unmet}`;
}
