/** Counts the request scopes that are not yet disposed, so that a shutdown can let them finish first. */
export class OpenScopes {
  static readonly '~id' = 'scanwire#OpenScopes';

  #count = 0;
  readonly #waiting: (() => void)[] = [];

  opened(): void {
    this.#count++;
  }

  closed(): void {
    if (--this.#count === 0) for (const wake of this.#waiting.splice(0)) wake();
  }

  async allClosed(): Promise<void> {
    if (this.#count > 0) await new Promise<void>((resolve) => this.#waiting.push(resolve));
  }
}
