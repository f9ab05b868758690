/**
 * Settles as another promise does, with its value mapped, but subscribes to that one only once someone waits.
 * Until then a rejection is reported, or not, just as if the caller held the other promise.
 */
export class MappedPromise extends Promise<unknown> {
  #subscribe: (() => void) | undefined;

  constructor(source: Promise<unknown>, map: (value: unknown) => unknown) {
    let subscribe: (() => void) | undefined;
    super((resolve, reject) => {
      subscribe = () => void source.then((value) => resolve(map(value)), reject);
    });
    this.#subscribe = subscribe;
  }

  /** The language reads this for every way to wait, also for those that call no `then` of ours, as `await` does. */
  override get ['constructor'](): PromiseConstructor {
    if (#subscribe in this) {
      this.#subscribe?.();
      this.#subscribe = undefined;
    }
    return Promise;
  }
}

/** A promise that offers more, such as `cancel()`, would lose that in a copy. */
export function isPlainPromise(promise: object): promise is Promise<unknown> {
  const isSubclass = !Object.hasOwn(Reflect.getPrototypeOf(promise) ?? promise, Symbol.toStringTag);
  return (!isSubclass || promise instanceof MappedPromise) && Object.keys(promise).length === 0;
}
