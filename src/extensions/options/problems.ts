import { ScanwireError, count, withHints } from '../../model/errors.js';

const CODE = 'invalid-configuration';

/** One error for all bad settings, each named once. It has no `cause`, which could hold a value. */
export function invalidConfiguration(found: readonly ScanwireError[]): ScanwireError {
  const problems = [...new Map(found.map((problem) => [problem.message, problem])).values()];
  const headline = `The configuration has ${count(problems.length, 'problem')}:`;
  return new ScanwireError(CODE, withHints(headline, ...problems.map(({ message }) => message)), {
    problems,
  });
}

/** The bad settings behind an error, or `undefined` when it is about something else. */
export function badSettingsIn(error: unknown): readonly ScanwireError[] | undefined {
  return error instanceof ScanwireError && error.code === CODE ? error.problems : undefined;
}
