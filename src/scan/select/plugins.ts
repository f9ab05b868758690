import { ScanwireError, withHints } from '../../model/errors.js';
import type { LoadGroup } from './load-groups.js';
import { runAsync } from './steps.js';
import type { Steps } from './steps.js';

const DEFAULT_TIMEOUT = 10_000;

/** Runs work that imports a load group's files. A plugin that overruns its time gets an error. */
export function* withinTimeLimit(loadGroup: LoadGroup, work: Steps): Steps {
  const { plugin, timeout = DEFAULT_TIMEOUT } = loadGroup;
  if (plugin === undefined) return yield* work;
  const started = Date.now();
  const step = work.next();
  let expired = false;
  if (!step.done) {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const expiry = new Promise((resolve) => {
      timer = setTimeout(() => resolve((expired = true)), Math.min(timeout, 2 ** 31 - 1));
    });
    try {
      yield [step.value[0], Promise.race([runAsync(work, step), expiry])];
    } finally {
      clearTimeout(timer);
    }
  }
  // A plugin that blocks the thread keeps the timer from firing, but has overrun all the same.
  if (!expired && Date.now() - started <= timeout) return;
  const message = withHints(
    `${plugin} did not load within ${timeout} ms.`,
    'Move slow work out of the top level of its files, or raise the timeout option.',
  );
  loadGroup.errors.push(new ScanwireError('plugin-timeout', message, { file: plugin, timeout }));
}
