interface Store {
  readonly numbers: WeakMap<object, number>;
  readonly symbolNumbers: Map<symbol, number>;
  readonly symbols: Map<string, symbol>;
  readonly byContainer: WeakMap<object, unknown>;
  count: number;
}

const STORE: symbol = Symbol.for('scanwire.adapters.2');

/** The ES module build and the CommonJS build each have a copy of this module, and must agree on identifiers. */
function processStore(): Store {
  return ((globalThis as Record<symbol, Store | undefined>)[STORE] ??= {
    numbers: new WeakMap(),
    symbolNumbers: new Map(),
    symbols: new Map(),
    byContainer: new WeakMap(),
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
  const store = processStore();
  if (!store.byContainer.has(container)) store.byContainer.set(container, start());
  return store.byContainer.get(container) as Kept;
}
