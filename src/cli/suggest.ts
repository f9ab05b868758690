/** The few names that come closest to a misspelt or partial one. */
export function suggest(given: string, names: Iterable<string>): string[] {
  const wanted = given.toLowerCase();
  const allowed = Math.max(1, Math.floor(wanted.length / 4));
  const scored = [...new Set(names)].map((name) => {
    const lower = name.toLowerCase();
    const edits = Math.abs(lower.length - wanted.length) > allowed ? Infinity : distance(wanted, lower);
    const isPart = wanted.length > 2 && lower.includes(wanted);
    return { name, score: edits <= allowed ? edits : isPart ? allowed + 1 : Infinity };
  });
  return scored
    .filter(({ score }) => score < Infinity)
    .sort((one, other) => one.score - other.score)
    .slice(0, 5)
    .map(({ name }) => name);
}

export function didYouMean(names: readonly string[]): string | false {
  return (
    names.length > 0 && `Did you mean ${new Intl.ListFormat('en', { type: 'disjunction' }).format(names)}?`
  );
}

/** Insertions, deletions, substitutions and swaps of neighbours. */
function distance(one: string, other: string): number {
  const rows = [Array.from({ length: other.length + 1 }, (_, at) => at)];
  for (let i = 1; i <= one.length; i++) {
    const above = rows[i - 1]!;
    const row = [i];
    for (let j = 1; j <= other.length; j++) {
      const swapped = i > 1 && one[i - 1] === other[j - 2] && one[i - 2] === other[j - 1];
      const kept = above[j - 1]! + (one[i - 1] === other[j - 1] ? 0 : 1);
      row[j] = Math.min(kept, above[j]! + 1, row[j - 1]! + 1, swapped ? rows[i - 2]![j - 2]! + 1 : Infinity);
    }
    rows.push(row);
  }
  return rows[one.length]![other.length]!;
}
