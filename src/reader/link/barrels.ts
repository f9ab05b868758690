import { dirname, join } from 'node:path';
import type { ValueLocation } from '../../model/declaration.js';
import { languageOf, stemOf } from '../../project/module-names.js';
import { isWithin, packageNameOf, upFrom } from '../../project/paths.js';
import { isReference, ownEntry } from '../syntax/facts.js';
import type { Reference } from '../syntax/facts.js';
import { exportPathOf } from './exports.js';
import { remember } from './graph.js';
import type { Entity, Module } from './graph.js';
import { lookUpName } from './lookup.js';
import type { Modules } from './modules.js';

/** An import of a value from the same package. `sure` is false where TypeScript may erase it. */
interface Import {
  readonly file: string;
  readonly sure: boolean;
}

/**
 * Finds the barrel that a file must be loaded through. Say `orders.js` imports `Base` from `index.js`, which also
 * exports a subclass of `Orders`. Loading `orders.js` first runs that subclass before `Orders` exists.
 */
export class Barrels {
  readonly #scanned: Module[] = [];
  readonly #byFolder = new Map<string, Module[]>();
  readonly #imports = new Map<Module, Import[]>();
  /** The names of the classes that scanned classes extend. */
  readonly #extended = new Set<string>();

  constructor(private readonly modules: Modules) {}

  addScanned(module: Module): void {
    const { names, stars, exports } = module.facts;
    for (const { class: facts } of Object.values(names)) {
      const path = isReference(facts?.extends) ? facts.extends.path : [];
      for (const name of [path.at(-1), ownEntry(names, path[0] ?? '')?.import?.path.at(-1)])
        if (name) this.#extended.add(name);
    }
    if (stars || Object.values(exports).some((each) => each !== true && each.from))
      this.#scanned.push(module);
  }

  /** The outermost barrel that exports a class and that its file imports anyway, directly or not. */
  locationOf(entity: Entity): ValueLocation | undefined {
    const { module } = entity.scope;
    const { runtimeFile, file } = module;
    // TypeScript source does not show which imports are erased. So only a base class, whose order matters, gets a barrel.
    const language = languageOf(file);
    if (!runtimeFile || (language !== 'javascript' && !this.#extended.has(entity.name))) return undefined;
    const root = module.package?.root ?? this.modules.base;
    const folders = upFrom(dirname(file)).filter((folder) => isWithin(root, folder));
    for (const barrel of folders.reverse().flatMap((folder) => this.barrelsIn(folder, file))) {
      const target = barrel !== module && barrel.runtimeFile;
      const path = target && exportPathOf(barrel.scope, entity, 'value');
      if (path && this.reaches(runtimeFile, target, this.#scanned.includes(barrel)))
        return { module: target, path };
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

  /**
   * Whether importing `start` also runs the barrel. An index file that is not scanned may start the application,
   * so for such a file only the imports that are sure to run count.
   */
  private reaches(start: string, barrel: string, isScanned: boolean): boolean {
    const reached = new Set([start]);
    for (const importer of reached) {
      for (const { file, sure } of this.importsOf(this.modules.open(importer))) {
        if (!sure && !isScanned) continue;
        if (file === barrel) return true;
        if (isWithin(dirname(barrel), file)) reached.add(file);
      }
    }
    return false;
  }

  private importsOf(module: Module): Import[] {
    return remember(this.#imports, module, () => {
      const { names, stars = [], exports } = module.facts;
      const passedOn = [...Object.values(exports), ...stars];
      return [...Object.values(names).map((binding) => binding.import), ...passedOn].flatMap((reference) => {
        if (typeof reference !== 'object' || reference.typeOnly) return [];
        const file = this.ownFileOf(module, reference);
        if (!file) return [];
        if (languageOf(module.file) === 'javascript' || passedOn.includes(reference))
          return { file, sure: true };
        const found = lookUpName(module.scope, reference, 'value', true);
        if ('problem' in found) return [];
        return {
          file,
          sure: 'entity' in found && (!found.entity.binding.class || this.#extended.has(found.entity.name)),
        };
      });
    });
  }

  /** The file of the importer's own package that an import runs. Another package is not worth reading for this. */
  private ownFileOf(importer: Module, { from }: Reference): string | undefined {
    if (from === undefined) return undefined;
    const name = packageNameOf(from);
    const { resolver } = this.modules.project;
    if (name[0] !== '.' && name !== importer.package?.name && resolver.packageFolder(importer.file, name))
      return undefined;
    const target = this.modules.targetOf(importer, from).scopes[0]?.module;
    return target?.package === importer.package ? target?.runtimeFile : undefined;
  }
}
