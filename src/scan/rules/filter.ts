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
import { isPlain, wildcard, withoutBackslashes } from './wildcards.js';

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
  /** The class names, suffixes and folders that it spells out, without a wildcard. */
  readonly names?: readonly string[];
  readonly suffixes?: readonly string[];
  readonly folders?: readonly string[];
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

class Filter implements ClassFilter {
  constructor(readonly tests: readonly Test[]) {}

  #and(
    check: Test['check'],
    [subject, yes, no]: readonly string[],
    object: string,
    mentions?: Pick<Test, 'services' | 'names' | 'suffixes' | 'folders'>,
  ): Filter {
    return new Filter([
      ...this.tests,
      { check, passed: `${subject} ${yes} ${object}`, failed: `${subject} ${no} ${object}`, ...mentions },
    ]);
  }

  endingWith(...given: readonly string[]): Filter {
    const suffixes = given.flat().map((suffix) => requireText('endingWith', 'text', suffix));
    const check = ({ name }: Candidate): boolean => suffixes.some((suffix) => name.endsWith(suffix));
    return this.#and(check, ['its name', 'ends with', 'does not end with'], either(suffixes.map(show)), {
      suffixes,
    });
  }

  named(...given: readonly (string | RegExp)[]): Filter {
    const patterns = given.flat();
    const tests = patterns.map((pattern) => {
      if (pattern instanceof RegExp) return (name: string) => name.search(pattern) >= 0;
      const expression = wildcard('named', requireText('named', 'a pattern', pattern));
      return (name: string) => expression.test(`${name}/`);
    });
    const written = patterns.map((pattern) => (pattern instanceof RegExp ? String(pattern) : show(pattern)));
    return this.#and(
      ({ name }) => tests.some((test) => test(name)),
      ['its name', 'fits', 'does not fit'],
      either(written),
      { names: patterns.filter(isPlain) },
    );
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
    return this.#inFolder('inFolder', folders.flat(), true);
  }

  inExactFolder(...folders: readonly string[]): Filter {
    return this.#inFolder('inExactFolder', folders.flat(), false);
  }

  #inFolder(call: string, folders: readonly string[], orBeneath: boolean): Filter {
    const paths = folders.map((folder) => withoutBackslashes(requireText(call, 'a folder', folder)));
    const tests = paths.map((path) => wildcard(call, path, orBeneath));
    const check = ({ file }: Candidate): boolean =>
      file !== undefined && tests.some((test) => test.test(file.replace(/^\/|[^/]*$/g, '')));
    return this.#and(
      check,
      ['its file', 'is', 'is not'],
      `${orBeneath ? '' : 'directly '}in ${either(folders.map(show))}`,
      { folders: paths.filter(isPlain).map((path) => path.replace(/^\.?\/|\/$/g, '')) },
    );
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
      names: tests.flatMap((test) => test.names ?? []),
      suffixes: tests.flatMap((test) => test.suffixes ?? []),
      folders: tests.flatMap((test) => test.folders ?? []),
    };
    return new Filter([...this.tests, { check, passed: 'except() keeps it', failed: excluded, ...mentions }]);
  }
}
