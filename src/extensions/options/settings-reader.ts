import type { Registration } from '../../model/registration.js';
import type { SettingsContext } from './setting.js';
import type { Shape } from './shape.js';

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
