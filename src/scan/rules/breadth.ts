import type { Candidate } from './candidate.js';
import type { Test } from './filter.js';
import type { Rule } from './scan-plan.js';
import { isPlain } from './wildcards.js';

// Which of two rules is the wider one mostly shows in the classes that they select. Where both select the same,
// as in a young project or a pruned build, only how they are written can tell.

export function namesExactly({ tests }: Rule, { name }: Candidate): boolean {
  return tests.some(
    (test) =>
      !test.isExcept && test.spellings?.some(({ kind, written }) => kind === 'class' && written === name),
  );
}

/** Of two rules that select the same classes, whether the first is written to take more. */
export function isWrittenWider(rule: Rule, other: Rule): boolean {
  return covers(rule, other) && (!covers(other, rule) || rule.tests.length < other.tests.length);
}

/** Whether a rule has a source and each of the filters of an earlier one, as the other side of a condition does. */
export function repeats(rule: Rule, earlier: Rule): boolean {
  const wordsOf = (test: Test): string[] => [test.passed, ...writtenIn(test)];
  const own = [...sourcesOf(rule), ...ownTests(rule).flatMap(wordsOf)];
  return [sourcesOf(earlier), ...ownTests(earlier).map(wordsOf)].every((parts) =>
    parts.some((each) => own.includes(each)),
  );
}

/** The patterns that include something, the listed classes, and the maps of modules. */
function sourcesOf({ sources }: Rule): unknown[] {
  return sources.flatMap((source): unknown =>
    'patterns' in source
      ? source.patterns.filter((each) => each[0] !== '!')
      : 'classes' in source
        ? source.classes
        : source,
  );
}

export function ownTests({ tests }: Rule): Test[] {
  return tests.filter((test) => !test.isExcept);
}

function writtenIn({ spellings = [] }: Test): string[] {
  return spellings.map(({ written }) => written);
}

/** Whether the first rule asks for nothing that the other does not ask for at least as closely. */
function covers(rule: Rule, other: Rule): boolean {
  return (
    shortest(sourcesOf(rule)) <= shortest(sourcesOf(other)) &&
    ownTests(rule).every((test) => ownTests(other).some((each) => isAsLoose(test, each)))
  );
}

/** A folder is looser than any other test, and exact names are closer. Among the rest, the shorter text is looser. */
function isAsLoose(test: Test, other: Test): boolean {
  const isFolder = ({ spellings }: Test): boolean => spellings?.[0]?.kind === 'folder';
  const isExact = (each: Test): boolean =>
    each.spellings?.[0]?.kind === 'class' && writtenIn(each).every(isPlain);
  if (isFolder(test) !== isFolder(other)) return isFolder(test);
  if (isExact(test) || isExact(other)) return isExact(other);
  return test.spellings?.[0] && other.spellings?.[0]
    ? shortest(writtenIn(test)) <= shortest(writtenIn(other))
    : test.passed === other.passed;
}

/** The fewest letters that one of the patterns among these spells out. */
function shortest(parts: readonly unknown[]): number {
  return Math.min(
    ...parts.flatMap((each) => (typeof each === 'string' ? each.replace(/[*./]/g, '').length : [])),
  );
}
