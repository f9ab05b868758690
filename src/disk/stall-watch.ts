import { clearTimeout, setTimeout } from 'node:timers';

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

export const PATIENCE_SECONDS = 10;
/** Lets an import that is only late, as after a long computation, finish before it is blamed. */
const GRACE_MS = 250;

/**
 * Calls `onOverdue` when an import has been pending for long, and fails with what that throws. While a timer or
 * a socket keeps the process alive, nothing can prove that the import will never finish.
 */
export function whenOverdue<T>(pending: Promise<T>, onOverdue: () => unknown, waited = 0): Promise<T> {
  return new Promise((resolve, reject) => {
    const overdue = (): void => void Promise.resolve().then(onOverdue).catch(reject);
    const lastChance = (): void => void (timer = setTimeout(overdue, GRACE_MS).unref());
    let timer = setTimeout(lastChance, Math.max(0, PATIENCE_SECONDS * 1000 - waited)).unref();
    void pending.then(resolve, reject).then(() => clearTimeout(timer));
  });
}
