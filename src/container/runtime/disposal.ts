// Older browsers lack these symbols; the fallbacks are the ones that compilers use for `using`.
const wellKnown = (name: 'dispose' | 'asyncDispose'): symbol => Symbol[name] ?? Symbol.for(`Symbol.${name}`);
export const ASYNC_DISPOSE = /* @__PURE__ */ wellKnown('asyncDispose') as typeof Symbol.asyncDispose;
export const DISPOSE = /* @__PURE__ */ wellKnown('dispose') as typeof Symbol.dispose;

type Cleanup = Partial<Record<typeof ASYNC_DISPOSE | typeof DISPOSE | 'dispose', () => unknown>>;

function cleanupOf(value: unknown): unknown {
  const target = value as Cleanup | null | undefined;
  return target?.[ASYNC_DISPOSE] ?? target?.[DISPOSE] ?? target?.dispose;
}

export function isDisposable(value: unknown): value is object {
  return typeof cleanupOf(value) === 'function';
}

/** The same answer without inline caches, which only cost time for the one instance of a class. */
export function isDisposableOnce(value: object): boolean {
  const cleanup: unknown =
    Reflect.get(value, ASYNC_DISPOSE) ?? Reflect.get(value, DISPOSE) ?? Reflect.get(value, 'dispose');
  return typeof cleanup === 'function';
}

/** Calls a disposable's one clean-up method, the async one where it has several. */
export function cleanUp(instance: object): unknown {
  return (cleanupOf(instance) as () => unknown).call(instance);
}

/** Stands among a scope's disposables for an instance whose registration has a `dispose` function. */
export class CustomDisposal {
  constructor(
    readonly instance: unknown,
    private readonly run: (instance: never) => unknown,
  ) {}

  dispose(): unknown {
    return this.run.call(undefined, this.instance as never);
  }
}
