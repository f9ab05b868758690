import { basename } from 'node:path';
import type { Declaration } from '../../model/declaration.js';
import { stemOf } from '../../project/module-names.js';
import { relativePath } from '../../project/paths.js';
import type { Module, UnreadName } from './graph.js';
import { lookUpExport } from './lookup.js';
import type { Modules } from './modules.js';

// An import of `@app/rule.js` that finds nothing may name a package that is not deployed, or be an alias whose
// tsconfig is not. The first is harmless. The second hides what the project's own types extend.

/** The project's type that such an import would give: one of its name, in a file of its name or in a scanned one. */
export function likelyTargetOf(
  { specifier, path, strayIn }: UnreadName,
  modules: Modules,
  scanned: Iterable<Module>,
): Declaration | undefined {
  const segment = basename(stemOf(specifier!).replace(/\/index$/, ''));
  const named = modules.ambient
    .filesAround(strayIn!)
    .filter((file) =>
      relativePath(strayIn!.package?.root ?? modules.base, stemOf(file))
        .split('/')
        .includes(segment),
    )
    .map((file) => modules.open(file));
  for (const module of path[0] === 'default' ? named : [...named, ...scanned]) {
    const found = lookUpExport(module.scope, path, 'type', true);
    if ('entity' in found) return module.linker.declarationOf(found.entity);
  }
  return undefined;
}
