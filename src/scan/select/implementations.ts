import { fits, supertypesOfClass } from '../../model/assignability.js';
import type { Bindings } from '../../model/assignability.js';
import type { ClassDescription } from '../../model/declaration.js';
import type { Parameter } from '../../model/dependency.js';
import type { ScanwireError } from '../../model/errors.js';
import { append } from '../../model/lists.js';
import { constructorParameters } from '../../model/parameters.js';
import { isConcreteClass } from '../../model/ranking.js';
import { argumentsOf, declarationOf, declared, isContract, plainService } from '../../model/service.js';
import type { Service, TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { Candidate } from '../rules/candidate.js';
import { doubtfulSupertypes, refuseNamesakes } from '../rules/supertypes.js';
import { importing } from './load-groups.js';
import { whyNever } from './rule-matcher.js';
import type { RuleMatcher } from './rule-matcher.js';
import type { Steps } from './steps.js';

/** One way in which a class can serve a type that is asked for. */
export interface Offer {
  readonly service: Service;
  /** What that type makes of the class's type variables. */
  readonly bindings: Bindings;
}

/** Finds the classes of a group's sources that are of a type, and imports only those that syntax leaves open. */
export class Implementations {
  /** Each class under itself and its supertypes. The key is an id, else a value, or the name of a doubtful supertype. */
  readonly #index = new Map<unknown, Candidate[]>();
  /** Those whose marks or base classes may add to what syntax shows. Once loaded, they are indexed again. */
  readonly #opaque = new Set<Candidate>();
  readonly #matchers = new Map<Candidate, RuleMatcher>();
  readonly #outsiders = new Map<ClassDescription, Candidate>();
  readonly #descriptions = new Map<RuleMatcher, ClassDescription[]>();

  constructor(
    matchers: readonly RuleMatcher[],
    readonly types: TypeTable,
  ) {
    for (const matcher of matchers) {
      for (const candidate of matcher.verdicts.keys()) {
        const { description } = candidate;
        append(this.#descriptions, matcher, description);
        this.#matchers.set(candidate, matcher);
        const ids = description.supertypes.map(({ declaration }) => declaration?.id);
        const names = doubtfulSupertypes(description).map(({ name }) => name);
        for (const key of new Set([description.id || description.value, ...ids, ...names]))
          append(this.#index, key, candidate);
        if (description.opaqueBase || description.mayHaveMarks !== false) this.#opaque.add(candidate);
      }
    }
  }

  matcherOf(candidate: Candidate): RuleMatcher {
    return this.#matchers.get(candidate)!;
  }

  /** The errors of a class's load group. A plugin has its own list, so that its errors do not stop the host. */
  errorsOf(candidate: Candidate): ScanwireError[] | undefined {
    return this.#matchers.get(candidate)?.loadGroup.errors;
  }

  /** The one candidate for a loaded class that the sources do not hold. */
  outsider(description: ClassDescription): Candidate {
    if (!this.#outsiders.has(description)) this.#outsiders.set(description, new Candidate(description));
    return this.#outsiders.get(description)!;
  }

  /** The classes that are, extend or implement the type. A concrete class stands only for itself, unless `many`. */
  *of(type: TypeRef, many: boolean): Steps<Candidate[]> {
    const { types } = this;
    const isValue = !isContract(type);
    for (const [{ loadGroup, loader }, descriptions] of isValue ? this.#descriptions : [])
      yield* importing(
        loadGroup,
        loader.recognise([type], descriptions, (base) => base.abstract),
      );
    const declaration = isValue ? types.declarationOfClass(type as never) : declarationOf(types.bind(type));
    if (declaration?.global) return [];
    const isClass = typeof type === 'function' || declaration?.kind === 'class';
    const isConcrete = !many && isConcreteClass(declaration);
    const lookUp = (): Candidate[] => {
      const keys = [declaration?.id, declaration?.value ?? type, type.name];
      return [...new Set(keys.flatMap((key) => this.#index.get(key) ?? []))].filter((each) => {
        if (whyNever(each)) return false;
        if (isConcrete) return this.isItself(each, type);
        if (this.offersOf(each, type, many).length > 0) return true;
        refuseNamesakes(each.description, [type]);
        return false;
      });
    };
    // Marks name a token or a class. Any other type can be hidden from syntax only by `extends someCall()`.
    const mayBeMarked = isClass ? many || declaration?.abstract : !declaration || declaration.value;
    const isOpen = !isConcrete && (many || lookUp().length === 0);
    const worthLoading = [...this.#opaque].filter(
      ({ loaded, description: { opaqueBase, uncertain } }) =>
        loaded || (isOpen && (mayBeMarked || (opaqueBase && !uncertain))),
    );
    for (const each of worthLoading) this.#opaque.delete(each);
    for (const candidate of yield* this.load(worthLoading))
      for (const supertype of this.supertypesOf(candidate))
        append(
          this.#index,
          isContract(supertype) ? (supertype.declaration?.id ?? supertype.name) : supertype,
          candidate,
        );
    return lookUp();
  }

  isItself({ description }: Candidate, type: TypeRef): boolean {
    return fits(type, description.value ?? declared(description), this.types);
  }

  offersOf(candidate: Candidate, type: TypeRef, many: boolean): Offer[] {
    if (this.isItself(candidate, type))
      return [{ service: candidate.description.value!, bindings: [...argumentsOf(type)] }];
    return this.supertypesOf(candidate).flatMap((supertype) => {
      const bindings: Bindings = [];
      return fits(type, supertype, this.types, bindings, many)
        ? { service: plainService(supertype), bindings }
        : [];
    });
  }

  supertypesOf(candidate: Candidate): readonly Service[] {
    if (!candidate.loaded) return candidate.description.supertypes;
    this.types.learnClass(candidate.description);
    return supertypesOfClass(candidate.class, this.types);
  }

  parametersOf(candidate: Candidate): readonly Parameter[] {
    if (!candidate.loaded) return candidate.description.parameters ?? [];
    this.types.learnClass(candidate.description);
    return constructorParameters(candidate.class, this.types);
  }

  /** Imports the classes, and gives those that a rule can take. */
  *load(candidates: readonly Candidate[]): Steps<Candidate[]> {
    const usable = new Set<Candidate>();
    yield* this.#perLoadGroup(candidates, function* (matcher, own) {
      for (const each of yield* matcher.load(own.filter((candidate) => !whyNever(candidate))))
        usable.add(each);
    });
    return candidates.filter((each) => usable.has(each));
  }

  /** Imports what the constructors of these classes name. */
  *describe(candidates: readonly Candidate[]): Steps {
    yield* this.#perLoadGroup(candidates, ({ loader }, own) =>
      loader.describe(
        own.map(({ description }) => description),
        true,
      ),
    );
    for (const { description } of candidates) this.types.learnClass(description);
  }

  *#perLoadGroup(
    candidates: readonly Candidate[],
    work: (matcher: RuleMatcher, own: Candidate[]) => Steps,
  ): Steps {
    const byMatcher = new Map<RuleMatcher, Candidate[]>();
    for (const each of candidates)
      if (this.#matchers.has(each)) append(byMatcher, this.matcherOf(each), each);
    for (const [matcher, own] of byMatcher) {
      const { loadGroup } = matcher;
      if (loadGroup.plugin === undefined || loadGroup.errors.length === 0)
        yield* importing(loadGroup, work(matcher, own));
    }
  }
}
