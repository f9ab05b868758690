import type { Reference } from '../syntax/facts.js';
import { remember } from './graph.js';
import type { NameScope, ImportTarget } from './graph.js';

/** One `export * from`, and the scope that holds it. */
export interface Star {
  readonly scope: NameScope;
  readonly reference: Reference;
  /** This or an earlier one on the way here is `export type *`. */
  readonly typeOnly: boolean;
}

/**
 * Which `export *` brings each name into a barrel, through any number of other barrels. It reads only as many
 * files as it must to answer, and each once, so that many look-ups in a large barrel stay linear.
 */
export class StarIndex {
  /** The stars that lead to a package, to `export =` or to nothing readable. Their names cannot be listed. */
  readonly opaque: Star[] = [];
  readonly #providers = new Map<string, Star>();
  readonly #visited: Set<NameScope>;
  readonly #typeOnly = new Set<NameScope>();
  readonly #pending: Star[] = [];
  #open = false;

  constructor(barrel: NameScope) {
    this.#visited = new Set([barrel]);
    this.queue(barrel, false);
  }

  providerOf(name: string): Star | undefined {
    while (!this.#providers.has(name) && this.advance());
    return this.#providers.get(name);
  }

  /** Every name, and whether some module may export others that syntax does not show. */
  complete(): { names: Iterable<string>; open: boolean } {
    while (this.advance());
    return { names: this.#providers.keys(), open: this.#open };
  }

  private queue(scope: NameScope, typeOnly: boolean): void {
    for (const reference of scope.facts.stars?.toReversed() ?? []) {
      this.#pending.push({ scope, reference, typeOnly: typeOnly || reference.typeOnly === true });
    }
  }

  private advance(): boolean {
    const star = this.#pending.pop();
    if (!star) return false;
    const target = targetOfStar(star);
    const isOpaque = target.package || target.problem || target.scopes.some(({ facts }) => facts.assigned);
    if (isOpaque) this.opaque.push(star);
    for (const scope of isOpaque ? [] : target.scopes) {
      // `export type *` of a module does not hide a plain `export *` of it.
      const isNew = !this.#visited.has(scope);
      if (!isNew && (star.typeOnly || !this.#typeOnly.delete(scope))) continue;
      this.#visited.add(scope);
      if (star.typeOnly) this.#typeOnly.add(scope);
      this.#open ||= scope.facts.open === true;
      for (const name in scope.facts.exports) {
        const known = this.#providers.get(name);
        if (name !== 'default' && (!known || (known.typeOnly && !isNew))) this.#providers.set(name, star);
      }
      this.queue(scope, star.typeOnly);
    }
    return true;
  }
}

export function targetOfStar({ scope, reference }: Star): ImportTarget {
  return scope.module.linker.targetOf(scope.module, reference.from!);
}

const indexes = new WeakMap<NameScope, StarIndex>();

export function starsOf(scope: NameScope): StarIndex | undefined {
  return scope.facts.stars && remember(indexes, scope, () => new StarIndex(scope));
}
