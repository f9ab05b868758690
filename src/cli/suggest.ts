import { isNear } from '../model/near-names.js';

/** The few names that come closest to a misspelt or partial one. */
export function suggest(given: string, names: Iterable<string>): string[] {
  const all = [...new Set(names)];
  const longer =
    given.length > 2 ? all.filter((name) => name.toLowerCase().includes(given.toLowerCase())) : [];
  return [...new Set([...all.filter((name) => isNear(given, name)), ...longer])].slice(0, 5);
}

export function didYouMean(names: readonly string[]): string | false {
  return (
    names.length > 0 && `Did you mean ${new Intl.ListFormat('en', { type: 'disjunction' }).format(names)}?`
  );
}
