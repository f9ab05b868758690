import { dialectOf } from '../shared/dialect.js';
import type { Dialect } from '../shared/dialect.js';
import type { Place } from '../shared/generator.js';
import { ImportFinder } from '../shared/import-finder.js';
import type { Import } from '../shared/import-finder.js';
import { isOwn } from '../shared/running-files.js';
import type { PlanNode } from '../../container/internal.js';
import type { Declaration } from '../../model/declaration.js';
import { argumentsOf, isService } from '../../model/service.js';
import type { ServiceClass, TypeRef } from '../../model/service.js';
import { isFile } from '../../project/files.js';
import { formatOf } from '../../project/manifest.js';
import { isCode, isDeclarationFile, isTypeScript } from '../../project/module-names.js';
import { isInstalled } from '../../project/paths.js';
import { declaredName } from './declared-names.js';
import type { DeclaredName } from './declared-names.js';
import { isNeverDisposable } from './disposability.js';
import type { CompiledGraph } from './graph.js';
import { servicesIn } from './literals.js';
import { runTimeValue } from './lookups.js';
import { builtInId, isGlobal } from './output.js';
import { SourceFile } from './source-file.js';

/** A class's types and its code are in two files once it is compiled. */
interface ClassFiles extends Pick<Declaration, 'name' | 'qualifiedName' | 'file'> {
  readonly code: string;
}

/** Where the classes, tokens and types of a wiring are written. */
export class ProjectFiles {
  readonly dialect: Dialect;
  readonly #finder: ImportFinder;
  readonly #files = new Map<string, SourceFile>();
  readonly #classes = new Map<unknown, ClassFiles>();

  constructor(private readonly place: Place) {
    const { module, out, standIns } = place;
    const dialect = dialectOf(out, [module, ...standIns.files]);
    // Under verbatimModuleSyntax, a CommonJS project has to write every import as `import x = require()`.
    const imports = this.#parsed(module).program.body.filter(
      (each) => 'importKind' in each && each.importKind !== 'type',
    );
    const requiresAll =
      imports.length > 0 && imports.every(({ type }) => type === 'TSImportEqualsDeclaration');
    this.dialect = requiresAll && formatOf(out) === 'require' ? { ...dialect, commonJs: true } : dialect;
    this.#finder = new ImportFinder(standIns, out, this.dialect);
  }

  /** The wiring module first, and then the files that ran with it. */
  ofWiring(): SourceFile[] {
    const { module, out, standIns } = this.place;
    const others = standIns.ranFiles.filter((file) => file !== module && file !== out && isCode(file));
    return [module, ...others.sort()].map((file) => this.#parsed(file));
  }

  /** Of all the classes and tokens that the file may name, those that it can import, in the order of loading. */
  async importsFor(graph: CompiledGraph): Promise<Map<unknown, Import>> {
    const { module, standIns } = this.place;
    const found = new Map<unknown, Import>();
    for (const value of valuesIn(graph)) {
      const source = isGlobal(value) || builtInId(value) ? undefined : await standIns.sourceOf(value);
      if (!source || source.file === module) continue;
      found.set(value, (await this.#finder.importOf(value))!);
      const { declaration, file } = source;
      const { name, qualifiedName } = declaration ?? (value as Declaration);
      const declaring = declaration ? standIns.fileOf(declaration) : file;
      this.#classes.set(value, {
        file: declaring,
        code: declaring && !isDeclarationFile(declaring) ? declaring : file,
        name,
        qualifiedName,
      });
    }
    return new Map(
      [...standIns.values()].flatMap((value) => (found.has(value) ? [[value, found.get(value)!]] : [])),
    );
  }

  ofClass(type: ServiceClass): DeclaredName | undefined {
    const known = this.#classes.get(type);
    return known?.file && isFile(known.file) ? declaredName(this.#parsed(known.file), known) : undefined;
  }

  isNeverDisposable(type: ServiceClass): boolean {
    const known = this.#classes.get(type);
    return (
      known !== undefined && isOwn(known.code) && isNeverDisposable(this.#parsed(known.code), known.name)
    );
  }

  /** Of one of the project's own types, with the specifier of its file. */
  ofType(declaration: Declaration): (DeclaredName & { readonly specifier: string }) | undefined {
    const file = declaration.global ? undefined : this.place.standIns.fileOf(declaration);
    // No type is taken from the wiring module, so that it can be deleted, nor from deep inside a package.
    if (!file || file === this.place.module || isInstalled(file) || !isTypeScript(file)) return undefined;
    const declared = declaredName(this.#parsed(file), declaration);
    return declared && { ...declared, specifier: this.#finder.specifierOf(file) };
  }

  #parsed(path: string): SourceFile {
    if (!this.#files.has(path)) this.#files.set(path, new SourceFile(path));
    return this.#files.get(path)!;
  }
}

function valuesIn(graph: CompiledGraph): Set<unknown> {
  const { types } = graph.plan.contents;
  const inType = (type: TypeRef | undefined): unknown[] => {
    const bound = type && types.bind(type);
    return bound
      ? [
          runTimeValue(bound) ?? (bound as { declaration?: Declaration }).declaration?.value,
          ...argumentsOf(bound).flatMap(inType),
        ]
      : [];
  };
  const values = [
    ...[...graph.nodes].flatMap((node) => [
      node.class,
      node.registration?.kind === 'factory' && node.registration.method?.class,
      ...[node.service, ...(node.bindings ?? [])].flatMap(inType),
      ...graph.inputsOf(node).flatMap((input) => (input.kind === 'value' ? servicesIn(input.value) : [])),
    ]),
    ...graph.lookups.flatMap(({ type, key }) => [...inType(type), key]),
  ];
  return new Set([...values.filter(isService), ...[...graph.nodes].flatMap(functionsOf)]);
}

/** The user's functions that a node calls. */
export function functionsOf({ kind, registration, decoration, dispose, initializers }: PlanNode): object[] {
  const isFactory = kind === 'factory' && registration?.kind === 'factory' && !registration.method;
  return [
    isFactory && registration.factory,
    decoration?.wrap,
    dispose,
    ...initializers.map(({ run }) => run),
  ].filter((each) => typeof each === 'function');
}
