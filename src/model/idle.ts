/** The optional hooks of an idle watch. Browsers and workers never run out of work, and have none of them. */
interface IdleHooks {
  readonly process?: Record<'on' | 'off', (event: 'beforeExit', listener: () => void) => unknown> & {
    readonly versions?: { readonly node?: string };
  };
  setImmediate(work: () => void): unknown;
}

const idleListeners = new Set<() => void>();

function onIdle(): void {
  // One at a time, since it may set the others going. The immediate gives Node a reason to ask again.
  (globalThis as unknown as IdleHooks).setImmediate([...idleListeners][0]!);
}

/** Calls `listener` once, when the process has nothing else left to do. Calling the result cancels that. */
export function whenIdle(listener: () => void): () => unknown {
  const { process } = globalThis as unknown as IdleHooks;
  // Edge runtimes imitate `process` with methods that throw.
  if (!process?.versions?.node) return () => {};
  const cancel = (): boolean => {
    const wasListening = idleListeners.delete(call);
    if (idleListeners.size === 0) process.off('beforeExit', onIdle);
    return wasListening;
  };
  const call = (): unknown => cancel() && listener();
  if (idleListeners.size === 0) process.on('beforeExit', onIdle);
  idleListeners.add(call);
  return cancel;
}
