import type { ClassDescription, Declaration } from '../../model/declaration.js';
import type { LazySource } from './load-groups.js';
import { Loader } from './loader.js';
import { runAsync } from './steps.js';

/** Loads what a catalog holds beyond what its scan needed. Any import may fail. */
export class QuietLoader {
  readonly #loader: Loader;

  constructor(source: LazySource, ..._unused: unknown[]) {
    this.#loader = new Loader(source, [], () => {});
  }

  load(declarations: readonly Declaration[], ..._unused: unknown[]): Promise<void> {
    return runAsync(this.#loader.load(declarations, () => false));
  }

  loadClasses(classes: readonly ClassDescription[], ..._unused: unknown[]): Promise<void> {
    return runAsync(this.#loader.loadClasses(classes, false));
  }

  describe(classes: readonly ClassDescription[], ..._unused: unknown[]): Promise<void> {
    return runAsync(this.#loader.describe(classes, false));
  }
}
