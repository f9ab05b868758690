import type { Class } from 'oxc-parser';
import type { Declaration } from '../../model/declaration.js';
import type { ServiceClass } from '../../model/service.js';
import { isDeclarationFile, isTypeScript } from '../../project/module-names.js';
import { isInstalled } from '../../project/paths.js';
import type { Origins } from '../../reader/expressions/origins.js';
import { parentOf } from '../../reader/expressions/syntax-tree.js';
import { memberName } from '../../reader/expressions/variables.js';
import type { Dialect } from '../shared/dialect.js';
import type { Place } from '../shared/generator.js';
import type { Import, ImportFinder } from '../shared/import-finder.js';
import { isOwn } from '../shared/running-files.js';
import { isNeverDisposable } from './disposability.js';
import type { ImportedValue } from './references.js';

interface DeclaredClass {
  readonly typeParameters: number;
  /** Its private and protected members. */
  readonly hidden: readonly (string | undefined)[];
}

interface ImportableType extends Pick<Import, 'specifier' | 'path'> {
  readonly typeParameters: number;
}

/** What the project's files say of the classes and types that the output names. */
export class ProjectFiles {
  constructor(
    private readonly place: Place,
    readonly dialect: Dialect,
    private readonly finder: ImportFinder,
    private readonly references: ReadonlyMap<unknown, ImportedValue>,
    private readonly origins: Origins,
  ) {}

  /** `undefined` for one that is no class declaration, as with `const Made = mixin(Base)`. */
  ofClass(type: ServiceClass): DeclaredClass | undefined {
    const declared = this.#declarationOf(type, 'types');
    if (!declared) return undefined;
    const { source } = this.references.get(type)!;
    const exported = isOwn(source.file) && this.origins.exported(source.file, source.location.path);
    // `export const Drill = Hidden` exports the class, but not its type.
    if (exported && isTypeScript(source.file) && parentOf(exported.node)?.type === 'VariableDeclarator')
      return undefined;
    const hidden = declared.body.body.filter(
      (each) => 'accessibility' in each && /^pr/.test(each.accessibility ?? ''),
    );
    return {
      typeParameters: declared.typeParameters?.params.length ?? 0,
      hidden: hidden.map(memberName),
    };
  }

  isNeverDisposable(type: ServiceClass): boolean {
    const declared = this.#declarationOf(type, 'code');
    return declared !== undefined && isNeverDisposable(declared);
  }

  /** `undefined` unless it is a class, interface or alias that the project exports. */
  ofType(declaration: Declaration): ImportableType | undefined {
    const { module, standIns } = this.place;
    const file = declaration.global ? undefined : standIns.fileOf(declaration);
    // No type is taken from the wiring module, so that it can be deleted, nor from deep inside a package.
    if (!file || file === module || isInstalled(file) || !isTypeScript(file)) return undefined;
    const exported = this.finder.typeImportOf(file, declaration);
    const binding = exported?.entity.binding;
    const facts = binding?.class ?? binding?.interface ?? binding?.alias;
    return exported && facts && { ...exported, typeParameters: facts.typeParameters?.length ?? 0 };
  }

  /** A class's types and its code are in two files once it is compiled. */
  #declarationOf(type: ServiceClass, wanted: 'types' | 'code'): Class | undefined {
    const source = this.references.get(type)?.source;
    if (!source) return undefined;
    const { declaration } = source;
    const declaring = declaration ? this.place.standIns.fileOf(declaration) : source.file;
    const file = wanted === 'code' && (!declaring || isDeclarationFile(declaring)) ? source.file : declaring;
    const tree = file && (wanted === 'types' || isOwn(file)) ? this.origins.tree(file) : undefined;
    const [outer, ...members] = (declaration?.qualifiedName ?? (declaration ?? type).name).split('.');
    const name = tree?.declaredIn(tree.program, outer!);
    const origin = name && this.origins.of(name, members);
    const isThere = origin?.path.length === 0 && origin.variables.length <= members.length + 1;
    return isThere && origin.node.type === 'ClassDeclaration' ? origin.node : undefined;
  }
}
