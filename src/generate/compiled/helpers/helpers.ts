import { PARAMETERS } from './parameters.js';
import { PROVIDER } from './provider.js';
import { SCOPES } from './scopes.js';
import type { Features } from './snippet.js';
import { WAITING } from './waiting.js';

const SNIPPETS = { ...SCOPES, ...PROVIDER, ...PARAMETERS, ...WAITING };

export type Helper = keyof typeof SNIPPETS;

/** Every name that the helpers declare or take from the globals, which no import may hide. */
export const HELPER_NAMES: readonly string[] = [
  ...Object.keys(SNIPPETS),
  ...`search underWay console setInterval clearInterval AsyncLocalStorage Array Awaited ConstructorParameters Error Exclude InstanceType Map
  NewableFunction NonNullable Parameters Promise ReturnType Set String Symbol SymbolConstructor WeakSet`.split(
    /\s+/,
  ),
];

/** Text of ours, in which ‹ and › enclose what only TypeScript has. Never give it the user's text. */
export function inLanguage(text: string, typeScript: boolean): string {
  return text.replace(/‹([^›]*)›/g, typeScript ? '$1' : '');
}

/** The helpers that are wanted, with those that they use, always in the same order. */
export function printHelpers(wanted: Iterable<Helper>, features: Features, typeScript: boolean): string[] {
  const used = new Set(wanted);
  const texts = new Map<string, string>();
  for (const name of used) {
    const text = inLanguage(SNIPPETS[name](features), typeScript);
    texts.set(
      name,
      text.replace(/@(\w+)/g, (_, other: Helper) => (used.add(other), other)),
    );
  }
  return Object.keys(SNIPPETS).flatMap((name) => texts.get(name) || []);
}
