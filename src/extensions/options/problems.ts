import { ScanwireError, count, withHints } from '../../model/errors.js';
import type { Registration } from '../../model/registration.js';
import type { SettingsContext } from './setting.js';
import type { Shape } from './shape.js';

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

/** What a factory does with the configuration. */
export interface SettingsReader {
  /** The options class whose instance it fills. */
  readonly fills?: object;
  reads(context: SettingsContext): Shape;
}

const READS_SETTINGS = '~readsSettings';

/** Marks a factory that the start-up check runs, so that its bad settings are reported with all others. */
export function readingSettings<Factory extends object>(factory: Factory, reader: SettingsReader): Factory {
  return Object.assign(factory, { [READS_SETTINGS]: reader });
}

export function readerOf(registration: Registration): SettingsReader | undefined {
  return registration.kind === 'factory' ? Reflect.get(registration.factory, READS_SETTINGS) : undefined;
}
