import { dirname, join } from 'node:path';
import type { ValueLocation } from '../../model/declaration.js';
import { languageOf, stemOf } from '../../project/module-names.js';
import { isWithin, packageNameOf, upFrom } from '../../project/paths.js';
import { isReference, own } from '../syntax/facts.js';
import type { Reference } from '../syntax/facts.js';
import { exportPathOf } from './exports.js';
import { remember } from './graph.js';
import type { Entity, Module } from './graph.js';
import { lookUp } from './lookup.js';
import type { Modules } from './modules.js';

/**
 * Finds the barrel that a file must be loaded through. Say `orders.js` imports `Base` from `index.js`, which also
 * exports a subclass of `Orders`. Loading `orders.js` first runs that subclass before `Orders` exists.
 */
export class Barrels {
  readonly #scanned: Module[] = [];
  readonly #byFolder = new Map<string, Module[]>();
  readonly #imports = new Map<Module, Module[]>();
  /** The names of the classes that scanned classes extend. */
  readonly #extended = new Set<string>();

  constructor(private readonly modules: Modules) {}

  addScanned(module: Module): void {
    const { names, stars, exports } = module.facts;
    for (const { class: facts } of Object.values(names)) {
      const path = isReference(facts?.extends) ? facts.extends.path : [];
      for (const name of [path.at(-1), own(names, path[0] ?? '')?.import?.path.at(-1)])
        if (name) this.#extended.add(name);
    }
    if (stars || Object.values(exports).some((each) => each !== true && each.from))
      this.#scanned.push(module);
  }

  /** The outermost barrel that exports a class and that its file imports anyway, directly or not. */
  locationOf(entity: Entity): ValueLocation | undefined {
    const { module } = entity.scope;
    const { runtimeFile, file } = module;
    // TypeScript does not show which imports run. So it is asked only where the order matters: of a base class.
    const language = languageOf(file);
    if (!runtimeFile || (language !== 'javascript' && !this.#extended.has(entity.name))) return undefined;
    const root = module.package?.root ?? this.modules.base;
    const folders = upFrom(dirname(file)).filter((folder) => isWithin(root, folder));
    for (const barrel of folders.reverse().flatMap((folder) => this.barrelsIn(folder, file))) {
      const target = barrel !== module && barrel.runtimeFile;
      const path = target && exportPathOf(barrel.scope, entity, 'value');
      if (path && this.reaches(runtimeFile, target)) return { module: target, path };
    }
    return undefined;
  }

  /** A folder's index file in the language of `like`, and its scanned files that export from others. */
  private barrelsIn(folder: string, like: string): Module[] {
    const index = join(folder, `index${like.slice(stemOf(like).length)}`);
    return remember(this.#byFolder, index, () => [
      ...(this.modules.files.isFile(index) ? [this.modules.open(index)] : []),
      ...this.#scanned.filter(({ file }) => file !== index && dirname(file) === folder),
    ]);
  }

  private reaches(start: string, barrel: string): boolean {
    const reached = new Set([start]);
    for (const file of reached) {
      for (const { runtimeFile } of this.importsOf(this.modules.open(file))) {
        if (runtimeFile === barrel) return true;
        if (runtimeFile && isWithin(dirname(barrel), runtimeFile)) reached.add(runtimeFile);
      }
    }
    return false;
  }

  private importsOf(module: Module): Module[] {
    return remember(this.#imports, module, () => {
      const { names, stars = [], exports } = module.facts;
      const runs = (reference: Reference): boolean =>
        languageOf(module.file) === 'javascript' ||
        !('problem' in lookUp(module.scope, reference, 'value', true));
      const references = [
        ...Object.values(names).map((binding) => binding.import),
        ...Object.values(exports),
        ...stars,
      ];
      return references.flatMap((reference) => {
        if (typeof reference !== 'object' || reference.from === undefined || reference.typeOnly) return [];
        // Another package is not worth reading for this.
        const name = packageNameOf(reference.from);
        if (
          name[0] !== '.' &&
          name !== module.package?.name &&
          this.modules.project.resolver.packageFolder(module.file, name)
        )
          return [];
        const { scopes } = this.modules.targetOf(module, reference.from);
        return scopes[0] && scopes[0].module.package === module.package && runs(reference)
          ? scopes[0].module
          : [];
      });
    });
  }
}
