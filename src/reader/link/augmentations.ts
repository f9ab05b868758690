import { append } from '../../model/lists.js';
import { blockScope, entityIn } from './graph.js';
import type { Entity, Module } from './graph.js';
import { lookUpName } from './lookup.js';

/** Finds each `declare module './store.js' { interface Store extends Audited {} }` in the files that a scan reads. */
export class Augmentations {
  readonly #parts = new Map<Entity, Entity[]>();

  learn(module: Module): void {
    // In a script, such a block declares a module of its own.
    if (module.facts.script || !module.facts.ambient) return;
    for (const [from, facts] of Object.entries(module.facts.ambient)) {
      for (const [name, binding] of Object.entries(facts.names)) {
        const found = binding.interface?.extends && lookUpName(module.scope, { from, path: [name] }, 'type');
        if (found && 'entity' in found)
          append(this.#parts, found.entity, entityIn(blockScope(module, facts, from), name)!);
      }
    }
  }

  of(entity: Entity): readonly Entity[] {
    return this.#parts.get(entity) ?? [];
  }
}
