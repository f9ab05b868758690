import { isBuiltin } from 'node:module';
import type { Declaration } from '../../model/declaration.js';
import { declared } from '../../model/service.js';
import { packageNameOf } from '../../project/paths.js';
import { isScanwire } from './companion.js';
import type { UnreadName } from './graph.js';

const ERROR_SUBCLASS = /^(Aggregate|Eval|Range|Reference|Syntax|Type|URI)Error$|^DOMException$/;

/** `events` and `node:events` are one module. */
export function builtInModuleOf(specifier: string): string | undefined {
  if (specifier.startsWith('node:')) return specifier;
  return isBuiltin(specifier) ? `node:${specifier}` : undefined;
}

/** Declarations for JavaScript's own types, for scanwire's, and for those of packages that have no types here. */
export class Placeholders {
  readonly #made = new Map<string, Declaration>();

  constructor(private readonly likelyTargetOf: (unread: UnreadName) => Declaration | undefined) {}

  /** `localName` is what the importer calls it, which is the only name that a default export has. */
  get(unread: UnreadName, kind: 'class' | 'interface', localName = 'default'): Declaration {
    const { specifier, path: written, location } = unread;
    const isPrefixed = written.length > 1 && written[0] === (specifier ? 'default' : 'globalThis');
    const path = isPrefixed ? written.slice(1) : written;
    const builtIn = specifier && builtInModuleOf(specifier);
    const module = isScanwire(specifier) ? 'scanwire' : (builtIn ?? specifier ?? 'global');
    const id = `${module}#${path.join('.') || 'default'}`;
    // A package can be extended in one file and be a parameter's type in another, but it is one type.
    const key = specifier && !isScanwire(specifier) ? `${kind} ${id}` : id;
    const known = this.#made.get(key);
    if (known) return known;

    const name = id.endsWith('#default') ? localName : path.at(-1)!;
    const shared = { id, name, qualifiedName: path.length > 1 ? path.join('.') : undefined, supertypes: [] };
    let made: Declaration;
    if (specifier === undefined) {
      const bases = ERROR_SUBCLASS.test(name) ? [declared(this.get({ path: ['Error'] }, kind))] : [];
      made = { ...shared, kind: 'interface', global: true, supertypes: bases };
    } else if (isScanwire(specifier))
      made = { ...shared, kind: 'interface', package: 'scanwire', external: true };
    else {
      const trusted = !builtIn && specifier[0] !== '.';
      made = {
        ...shared,
        kind,
        package: builtIn ?? packageNameOf(specifier),
        external: true,
        trusted,
        location,
      };
      if (unread.strayIn) Object.defineProperty(made, 'mayBe', { get: this.#mayBe(unread) });
    }
    this.#made.set(key, made);
    return made;
  }

  #mayBe(unread: UnreadName): () => readonly string[] {
    let ids: readonly string[] | undefined;
    return () => {
      if (ids) return ids;
      // Lost aliases may lead in a circle.
      ids = [];
      const target = this.likelyTargetOf(unread);
      const above = target?.supertypes.flatMap(({ declaration }) => declaration!.mayBe ?? declaration!.id);
      return (ids = target ? [...new Set([target.id, ...above!])] : ids);
    };
  }
}
