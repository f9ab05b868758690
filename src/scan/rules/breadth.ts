import type { Candidate } from './candidate.js';
import type { Test } from './filter.js';
import type { Rule, Source } from './scan-plan.js';
import { isPlain } from './wildcards.js';

// Which of two rules is the wider one mostly shows in the classes that they select. Where both select the same,
// as in a young project or a pruned build, only how they are written can tell.

export function namesExactly({ tests }: Rule, { name }: Pick<Candidate, 'name'>): boolean {
  return ownTests(tests).some((test) =>
    test.spellings?.some(({ kind, written }) => kind === 'class' && written === name),
  );
}

/** Of two rules that select the same classes, whether the first is written to take more. */
export function isWrittenWider(rule: Rule, other: Rule): boolean {
  return covers(rule, other) && (!covers(other, rule) || rule.tests.length < other.tests.length);
}

/** Whether a rule has a source and each of the filters of an earlier one, as the other side of a condition does. */
export function repeats(rule: Rule, earlier: Rule): boolean {
  const shareAny = (one: readonly unknown[], other: readonly unknown[]): boolean =>
    one.some((each) => other.includes(each));
  const partsOf = (source: Source): readonly unknown[] =>
    'patterns' in source ? source.patterns : 'classes' in source ? source.classes : [source];
  const wordsOf = (test: Test): string[] => [test.passed, ...writtenIn(test)];
  return (
    shareAny(rule.sources.flatMap(partsOf).filter(isIncluded), earlier.sources.flatMap(partsOf)) &&
    ownTests(earlier.tests).every((test) => shareAny(wordsOf(test), ownTests(rule.tests).flatMap(wordsOf)))
  );
}

function isIncluded(part: unknown): boolean {
  return typeof part !== 'string' || !part.startsWith('!');
}

function ownTests(tests: readonly Test[]): Test[] {
  return tests.filter((test) => !test.isExcept);
}

function writtenIn({ spellings = [] }: Test): string[] {
  return spellings.map(({ written }) => written);
}

/** Whether the first rule asks for nothing that the other does not ask for at least as closely. */
function covers(rule: Rule, other: Rule): boolean {
  const patternsOf = ({ sources }: Rule): string[] =>
    sources.flatMap((source) => ('patterns' in source ? source.patterns.filter(isIncluded) : []));
  return (
    shortest(patternsOf(rule)) <= shortest(patternsOf(other)) &&
    ownTests(rule.tests).every((test) => ownTests(other.tests).some((each) => isAsLoose(test, each)))
  );
}

function isAsLoose(test: Test, other: Test): boolean {
  const [rank, otherRank] = [rankOf(test), rankOf(other)];
  if (rank !== otherRank) return rank < otherRank;
  if (!test.spellings?.[0] || !other.spellings?.[0]) return test.passed === other.passed;
  return rank === Precision.name || shortest(writtenIn(test)) <= shortest(writtenIn(other));
}

const Precision = { folder: 0, kind: 1, name: 2 } as const;

function rankOf({ spellings = [] }: Test): number {
  if (spellings[0]?.kind === 'folder') return Precision.folder;
  const isExact = spellings[0]?.kind === 'class' && spellings.every(({ written }) => isPlain(written));
  return isExact ? Precision.name : Precision.kind;
}

/** The fewest letters that one of the patterns spells out. */
function shortest(patterns: readonly string[]): number {
  return Math.min(...patterns.map((pattern) => pattern.replace(/[*./]/g, '').length));
}
