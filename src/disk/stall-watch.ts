import { clearTimeout, setTimeout } from 'node:timers';
import { whenIdle } from '../model/idle.js';

/** The `code` of the error for an import that cannot finish. */
export const STALLED = 'import-stalled';

/**
 * Rejects where Node would otherwise exit without a word: when an import is pending and nothing is left that
 * could finish it. That happens when a scanned file imports the file whose top-level `await` waits for the scan.
 */
export async function unlessStalled<T>(pending: Promise<T>): Promise<T> {
  let stopWatching!: () => void;
  const stalled = new Promise<never>((_, reject) => {
    stopWatching = whenIdle(() =>
      reject(Object.assign(new Error('it never finishes loading.'), { code: STALLED })),
    );
  });
  try {
    return await Promise.race([pending, stalled]);
  } finally {
    stopWatching();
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
