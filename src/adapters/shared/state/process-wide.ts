interface Store {
  readonly numbers: WeakMap<object, number>;
  readonly symbolNumbers: Map<symbol, number>;
  readonly symbols: Map<string, symbol>;
  readonly keptFor: typeof keptFor;
  count: number;
}

const STORE: symbol = Symbol.for('scanwire.adapters.2');

/** The ES module build and the CommonJS build each have a copy of this module, and must agree on identifiers. */
function processStore(): Store {
  return ((globalThis as Record<symbol, Store | undefined>)[STORE] ??= {
    numbers: new WeakMap(),
    symbolNumbers: new Map(),
    symbols: new Map(),
    keptFor: keeper(),
    count: 0,
  });
}

/** Text that is equal for two values exactly when they are the same value. */
export function fingerprint(value: unknown): string {
  if (Object(value) !== value && typeof value !== 'symbol')
    return `${typeof value} ${JSON.stringify(String(value))}`;
  const store = processStore();
  const numbers = (typeof value === 'symbol' ? store.symbolNumbers : store.numbers) as Map<unknown, number>;
  if (!numbers.has(value)) numbers.set(value, store.count++);
  return `#${numbers.get(value)}`;
}

/** The same symbol for the same text, in every container. */
export function symbolFor(text: string, description: string): symbol {
  const store = processStore();
  if (!store.symbols.has(text)) store.symbols.set(text, Symbol(description));
  return store.symbols.get(text)!;
}

export function existingSymbol(text: string): symbol | undefined {
  return processStore().symbols.get(text);
}

/** What is kept for as long as a container lives. */
export function keptFor<Kept>(container: object, start: () => Kept): Kept {
  return processStore().keptFor(container, start);
}

/**
 * Keeps it in a private field of the container, which nobody else can see. In a `WeakMap` it would hold each
 * short-lived container until a full garbage collection, which costs about as much as binding its classes.
 */
function keeper(): typeof keptFor {
  const ofFrozen = new WeakMap<object, object>();
  const Given = function (container: object): object {
    return container;
  } as unknown as new (container: object) => object;
  class Holder extends Given {
    #kept: unknown;

    static keptFor<Kept>(container: object, start: () => Kept): Kept {
      if (#kept in container) return (container.#kept ??= start()) as Kept;
      if (Object.isExtensible(container)) return Holder.keptFor(new Holder(container), start);
      if (!ofFrozen.has(container)) ofFrozen.set(container, {});
      return Holder.keptFor(ofFrozen.get(container)!, start);
    }
  }
  return Holder.keptFor;
}
