/** What an idle watch needs of its host. Browsers and workers never run out of work, and have none of it. */
interface IdleHooks {
  readonly process?: Partial<Record<'on' | 'off', (event: 'beforeExit', listener: () => void) => unknown>> & {
    readonly versions?: { readonly node?: string };
  };
  setImmediate(work: () => void): unknown;
}

const idleListeners = new Set<() => void>();

function onIdle(): void {
  // One at a time, since it may set the others going. The immediate gives Node a reason to ask again.
  const oldest = [...idleListeners][0]!;
  (globalThis as unknown as IdleHooks).setImmediate(() => forgetIdleListener(oldest) && oldest());
}

function forgetIdleListener(listener: () => void): boolean {
  const wasListening = idleListeners.delete(listener);
  if (wasListening && idleListeners.size === 0)
    (globalThis as unknown as IdleHooks).process?.off?.('beforeExit', onIdle);
  return wasListening;
}

/** Calls `listener` once, when the process has nothing else left to do. Calling the result cancels that. */
export function whenIdle(listener: () => void): () => void {
  const { process } = globalThis as unknown as IdleHooks;
  // Edge runtimes imitate `process` with methods that throw.
  if (process?.versions?.node) {
    if (idleListeners.size === 0) process.on?.('beforeExit', onIdle);
    idleListeners.add(listener);
  }
  return () => forgetIdleListener(listener);
}
