/** The `code` of the error for an import that cannot finish. */
export const STALLED = 'import-stalled';

const waiting = new Set<() => void>();

function onStall(): void {
  // The oldest import is the one that the others queue behind. The immediate gives Node a reason to ask again.
  setImmediate([...waiting][0] ?? stopWatching);
}

function stopWatching(): void {
  process.off('beforeExit', onStall);
}

/**
 * Rejects where Node would otherwise exit without a word: when an import is pending and nothing is left that
 * could finish it. That happens when a scanned file imports the file whose top-level `await` waits for the scan.
 */
export async function unlessStalled<T>(pending: Promise<T>): Promise<T> {
  let giveUp!: () => void;
  const stalled = new Promise<never>((_, reject) => {
    giveUp = () => reject(Object.assign(new Error('it never finishes loading.'), { code: STALLED }));
  });
  if (waiting.size === 0) process.on('beforeExit', onStall);
  waiting.add(giveUp);
  try {
    return await Promise.race([pending, stalled]);
  } finally {
    waiting.delete(giveUp);
    if (waiting.size === 0) stopWatching();
  }
}
