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

const READS_SETTINGS = '~readsSettings';

/** Marks a factory that the start-up check runs, so that its bad settings are reported with all others. */
export function readingSettings<Factory extends object>(factory: Factory, fills?: object): Factory {
  return Object.assign(factory, { [READS_SETTINGS]: fills });
}

/** The options class whose instance a factory fills. */
export function filledBy(factory: object): unknown {
  return Reflect.get(factory, READS_SETTINGS);
}

export function readsSettings(factory: object): boolean {
  return READS_SETTINGS in factory;
}
