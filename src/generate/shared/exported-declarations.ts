import { exportPathOf, listExports } from '../../reader/link/exports.js';
import { remember } from '../../reader/link/graph.js';
import type { Entity } from '../../reader/link/graph.js';
import type { Meaning } from '../../reader/link/lookup.js';
import { createLinkingReader } from '../../reader/linking-reader.js';
import type { LinkingReader } from '../../reader/linking-reader.js';

export interface ExportedDeclaration {
  readonly entity: Entity;
  /** The export, then any namespace members. Empty for `export =`. */
  readonly path: readonly string[];
}

/** Finds a scan's declarations among the exports of a file. The scan's own reader may be another copy of scanwire's. */
export class ExportedDeclarations {
  readonly #reader: LinkingReader;
  readonly #byFile = new Map<string, ReadonlyMap<string, ExportedDeclaration>>();

  constructor(base: string) {
    this.#reader = createLinkingReader({ base });
  }

  /** By the declaration's `id`, under whatever name the file exports it. */
  find(file: string, id: string, meaning: Meaning): ExportedDeclaration | undefined {
    return remember(this.#byFile, `${meaning} ${file}`, () => this.#list(file, meaning)).get(id);
  }

  #list(file: string, meaning: Meaning): Map<string, ExportedDeclaration> {
    const { scope, linker, facts } = this.#reader.openTypes(file);
    const byId = new Map<string, ExportedDeclaration>();
    // What a script declares is global, and cannot be imported.
    if (facts.script) return byId;
    for (const { found } of listExports(scope, meaning).exports) {
      if (!('entity' in found)) continue;
      const path = exportPathOf(scope, found.entity, meaning);
      if (path) byId.set(linker.declarationOf(found.entity).id, { entity: found.entity, path });
    }
    return byId;
  }
}
