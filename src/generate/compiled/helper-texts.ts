import type * as Runtime from '../../container/internal.js';
import type * as Lifetimes from './helpers/lifetimes.js';
import type * as Parameters from './helpers/parameters.js';
import type * as Provider from './helpers/provider.js';
import type * as Registrations from './helpers/registrations.js';
import type * as Reports from './helpers/reports.js';
import type * as Accessor from './helpers/scope-accessor.js';

type Values = typeof Runtime &
  typeof Lifetimes &
  typeof Parameters &
  typeof Provider &
  typeof Registrations &
  typeof Reports &
  typeof Accessor;

/** What the code of a compiled file may refer to. */
export type Helper =
  keyof Values | 'Instance' | 'Part' | 'Provider' | 'ProviderScope' | 'Registration' | 'Scope' | 'AsyncSteps';

/** One top-level declaration, with every name that it takes from outside itself. */
export interface HelperText {
  readonly text: string;
  readonly uses: readonly string[];
}

/** The declarations of the runtime by name, in the order of their source, as each language has them. */
export type HelperTexts = Record<'typeScript' | 'javaScript', Record<string, HelperText>>;

function textsIn(typeScript: boolean): Map<string, HelperText> {
  const texts = JSON.parse(SCANWIRE_HELPER_TEXTS) as HelperTexts;
  return new Map(Object.entries(typeScript ? texts.typeScript : texts.javaScript));
}

/** Every name that the helpers declare or take from the globals, which no import may hide. */
export function helperNames(typeScript: boolean): string[] {
  return [...textsIn(typeScript)].flatMap(([name, { uses }]) => [name, ...uses]);
}

/** The texts of the helpers that are wanted and of those that they use, by name, always in the same order. */
export function helpersFor(wanted: Iterable<Helper>, typeScript: boolean): [name: string, text: string][] {
  const texts = textsIn(typeScript);
  const used = new Set<string>(wanted);
  for (const name of used) for (const other of texts.get(name)?.uses ?? []) used.add(other);
  return [...texts].flatMap(([name, { text }]) => (used.has(name) ? [[name, text]] : []));
}
