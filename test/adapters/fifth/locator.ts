export class Locator {
  readonly factories = new Map<unknown, () => unknown>();
  readonly onClose: (() => unknown)[] = [];

  get(id: unknown): unknown {
    const factory = this.factories.get(id);
    if (!factory) throw new Error(`Nothing is registered as ${String(id)}`);
    return factory();
  }

  async close(): Promise<void> {
    for (const cleanUp of this.onClose.splice(0).reverse()) await cleanUp();
  }
}
