import { badArgument, requireFunction, requireText } from '../../model/arguments.js';
import { isAssignable } from '../../model/assignability.js';
import { show } from '../../model/errors.js';
import { ownStatic } from '../../model/mark-store.js';
import type { ServiceOptions } from '../../model/mark-store.js';
import type { ClassMark, Mark } from '../../model/marks.js';
import { propertyOf } from '../../model/plain-data.js';
import { declared, nameOf, requireService } from '../../model/service.js';
import type { Service } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { requireAnswer } from './answers.js';
import type { Candidate, ClassInfo } from './candidate.js';
import { refuseNamesakes } from './supertypes.js';
import { wildcard, withoutBackslashes } from './wildcards.js';

/** Chooses classes. Each call gives a new filter, and a class must pass every call. */
export interface ClassFilter {
  /** Its name ends with one of these. */
  endingWith(...suffixes: readonly string[]): ClassFilter;
  /** Its name fits one of these globs or regular expressions. */
  named(...patterns: readonly (string | RegExp)[]): ClassFilter;
  /** It is, extends or implements one of these. A generic contract stands for its whole family. */
  assignableTo(...anyOf: readonly Service[]): ClassFilter;
  /** Its file is in or beneath one of these folders, relative to the base. Globs are allowed, as in `from`. */
  inFolder(...folders: readonly string[]): ClassFilter;
  /** Its file is directly in one of these folders. */
  inExactFolder(...folders: readonly string[]): ClassFilter;
  /** It or a base class carries the mark, with data that passes the test. */
  withMark<Data>(mark: Mark<Data>, test?: (data: Data) => boolean): ClassFilter;
  /** It carries `@service`, or a lifetime mark, itself. */
  withMark(mark: () => ClassMark, test?: (options: ServiceOptions) => boolean): ClassFilter;
  where(test: (info: ClassInfo) => boolean): ClassFilter;
  /** It does not pass this other filter. */
  except(filter: FilterBuilder): ClassFilter;
}

/** Narrows the filter that it is given, and returns the result. */
export type FilterBuilder = (classes: ClassFilter) => ClassFilter;

export interface Test {
  /** `undefined` when only the loaded class can tell. */
  check(candidate: Candidate, types: () => TypeTable): boolean | undefined;
  /** Why a class passed, and why one failed. */
  readonly passed: string;
  readonly failed: string;
  /** True for `except`: a class that fails it is left out on purpose. */
  readonly isExcept?: boolean;
  /** The services that it compares with, whose classes and tokens the scan must tie to declarations. */
  readonly services?: readonly Service[];
  readonly spellings?: readonly Spelling[];
}

/** A class's name, a suffix or a folder that a filter writes out, perhaps as a glob. */
export interface Spelling {
  readonly kind: 'class' | 'suffix' | 'folder';
  readonly written: string;
  /** True when a class that fits it is left out. */
  readonly isExcluded?: boolean;
}

/** The test that a spelling stands for. A folder is one that the file is beneath, unless `isExact`. */
export function matcherOf(
  kind: Spelling['kind'],
  written: string,
  isExact = false,
): (candidate: Candidate) => boolean {
  if (kind === 'suffix') return ({ name }) => name.endsWith(written);
  if (kind === 'class') {
    const expression = wildcard('named', written);
    return ({ name }) => expression.test(`${name}/`);
  }
  const folder = wildcard(isExact ? 'inExactFolder' : 'inFolder', written, !isExact);
  return ({ file }) => file !== undefined && folder.test(file.replace(/^\/|[^/]*$/g, ''));
}

/** `true`, the reason for failing, or `undefined` when only the loaded class can tell. */
export function judge(
  tests: readonly Test[],
  candidate: Candidate,
  types: () => TypeTable,
): true | string | undefined {
  let verdict: true | undefined = true;
  for (const test of tests) {
    let outcome: boolean | undefined;
    candidate.wanted = false;
    try {
      outcome = test.check(candidate, types);
    } catch (error) {
      // After an undecided test, this one may be looking at a class that it would never have been shown.
      if (!candidate.wanted && verdict) throw error;
    }
    if (candidate.wanted || outcome === undefined) verdict = undefined;
    else if (!outcome) return test.failed;
  }
  candidate.wanted = false;
  return verdict;
}

export function testsOf(call: string, build: FilterBuilder): readonly Test[] {
  const built = requireFunction(call, build)(new Filter([]));
  if (built instanceof Filter) return built.tests;
  throw badArgument(
    call,
    'a function that returns the filter',
    built,
    'Write (c) => c.endingWith(…), or (c) => c.where(…) for a predicate.',
  );
}

function either(names: readonly string[]): string {
  return names.join(' or ') || 'anything in an empty list';
}

const WANTED = { class: 'a pattern', suffix: 'text', folder: 'a folder' };

class Filter implements ClassFilter {
  constructor(readonly tests: readonly Test[]) {}

  #and(
    check: Test['check'],
    [subject, yes, no]: readonly string[],
    object: string,
    mentions?: Pick<Test, 'services' | 'spellings'>,
  ): Filter {
    return new Filter([
      ...this.tests,
      { check, passed: `${subject} ${yes} ${object}`, failed: `${subject} ${no} ${object}`, ...mentions },
    ]);
  }

  /** A test that a class fits one of these patterns. `verbs` word the outcome, as for `#and`. */
  #spelt(
    call: string,
    kind: Spelling['kind'],
    given: readonly (string | RegExp)[],
    verbs: readonly string[],
  ): Filter {
    const spellings: Spelling[] = [];
    const shown: string[] = [];
    const tests = given.flat().map((pattern) => {
      const isExpression = pattern instanceof RegExp && kind === 'class';
      shown.push(isExpression ? String(pattern) : show(pattern));
      if (isExpression) return ({ name }: Candidate) => name.search(pattern) >= 0;
      const text = requireText(call, WANTED[kind], pattern);
      const written = kind === 'folder' ? withoutBackslashes(text) : text;
      spellings.push({ kind, written });
      return matcherOf(kind, written, call === 'inExactFolder');
    });
    return this.#and((candidate) => tests.some((test) => test(candidate)), verbs, either(shown), {
      spellings,
    });
  }

  endingWith(...suffixes: readonly string[]): Filter {
    return this.#spelt('endingWith', 'suffix', suffixes, ['its name', 'ends with', 'does not end with']);
  }

  named(...patterns: readonly (string | RegExp)[]): Filter {
    return this.#spelt('named', 'class', patterns, ['its name', 'fits', 'does not fit']);
  }

  assignableTo(...given: readonly Service[]): Filter {
    const services = given.flat().map((each) => requireService('assignableTo', each));
    const check: Test['check'] = (candidate, types) => {
      const { description } = candidate;
      const type = description.id ? declared(description) : candidate.class;
      if (services.some((wanted) => isAssignable(type, wanted, types()))) return true;
      refuseNamesakes(description, services);
      return services.length > 0 && candidate.mayHideFacts ? undefined : false;
    };
    return this.#and(check, ['it', 'is', 'is not'], `assignable to ${either(services.map(nameOf))}`, {
      services,
    });
  }

  inFolder(...folders: readonly string[]): Filter {
    return this.#spelt('inFolder', 'folder', folders, ['its file', 'is in', 'is not in']);
  }

  inExactFolder(...folders: readonly string[]): Filter {
    return this.#spelt('inExactFolder', 'folder', folders, [
      'its file',
      'is directly in',
      'is not directly in',
    ]);
  }

  withMark(mark: (data: never) => ClassMark, test: (data: never) => boolean = () => true): Filter {
    const builtIn = typeof mark === 'function' ? (ownStatic(mark, '~mark') as string | undefined) : undefined;
    if (!builtIn && typeof propertyOf(mark, 'of') !== 'function')
      throw badArgument('withMark', 'a mark', mark);
    requireFunction('withMark', test);
    const uses = (candidate: Candidate): readonly unknown[] => {
      if (!builtIn) return candidate.marks(mark as Mark<never>);
      if (!candidate.loaded && !candidate.mayHideFacts) return [];
      const { services, lifetime } = candidate.ownMarks;
      return builtIn === 'service'
        ? services
        : [...services, { lifetime }].filter((each) => each.lifetime === builtIn);
    };
    const check = (candidate: Candidate): boolean =>
      uses(candidate).some((data) => requireAnswer('withMark', test(data as never)));
    return this.#and(check, ['it', 'has a', 'has no'], `fitting @${builtIn ?? mark.name}()`);
  }

  where(test: (info: ClassInfo) => boolean): Filter {
    requireFunction('where', test);
    return this.#and(
      (candidate) => Boolean(requireAnswer('where', test(candidate))),
      ['it', 'passes', 'does not pass'],
      'the where() test',
    );
  }

  except(filter: FilterBuilder): Filter {
    const tests = testsOf('except', filter);
    const check: Test['check'] = (candidate, types) => {
      const verdict = judge(tests, candidate, types);
      return verdict === undefined ? undefined : verdict !== true;
    };
    const excluded = `except() leaves it out: ${tests.map((test) => test.passed).join(' and ') || 'its filter is empty'}`;
    const mentions = {
      isExcept: true,
      services: tests.flatMap((test) => test.services ?? []),
      spellings: tests
        .flatMap((test) => test.spellings ?? [])
        .map((each) => ({ ...each, isExcluded: !each.isExcluded })),
    };
    return new Filter([...this.tests, { check, passed: 'except() keeps it', failed: excluded, ...mentions }]);
  }
}
