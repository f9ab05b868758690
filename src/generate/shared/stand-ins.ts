import { dirname, resolve } from 'node:path';
import type { Generation, OpenedScan, SharedImporter } from '../../disk/shared-globals.js';
import { isClassDescription } from '../../model/declaration.js';
import type { ClassDescription, Declaration } from '../../model/declaration.js';
import { ownStatic } from '../../model/mark-store.js';
import type { CallRecorder } from '../../model/recorded-calls.js';
import { token } from '../../model/service.js';
import type { ServiceClass } from '../../model/service.js';
import { packageAround } from '../../project/manifest.js';
import { isInstalled, isWithin } from '../../project/paths.js';
import { isFile } from '../../project/files.js';
import { remember } from '../../reader/link/graph.js';
import { createLinkingReader } from '../../reader/linking-reader.js';
import type { LinkingReader } from '../../reader/linking-reader.js';
import { ModuleOutlines } from '../../reader/module-outline.js';
import { LoadedExports } from './loaded-exports.js';
import type { Rank, ValueSource } from './loaded-exports.js';
import { RunningFiles, isOwn } from './running-files.js';
import type { RunningFilesOptions } from './running-files.js';
import { standInClass } from './stand-in-class.js';

/** The files that run although syntax describes their classes. */
export type RealFiles = readonly string[] | 'all';

type Value = NonNullable<Declaration['value']>;

interface Options extends RunningFilesOptions {
  readonly run: RealFiles;
  readonly ignoresMarks?: boolean;
  recorderFor?(module: string, reader: LinkingReader): CallRecorder;
}

/**
 * Gives scans and the wiring's own imports one stand-in for each class or token that syntax describes, so that
 * its file need not run. Knows afterwards for which files that was not enough.
 */
export class StandIns implements Generation {
  readonly import: SharedImporter | undefined;
  readonly scans: OpenedScan[] = [];
  readonly running: RunningFiles;
  readonly calls: CallRecorder | undefined;
  readonly #made = new Map<string, { value: Value; declaration: Declaration; file: string }>();
  readonly #sources = new Map<unknown, ValueSource>();
  readonly #needed = new Set<string>();
  readonly #exports: LoadedExports;
  readonly #outlines = new Map<OpenedScan | undefined, ModuleOutlines>();
  #ignoresMarks: boolean;

  constructor(private readonly options: Options) {
    const { module, run, host, ignoresMarks = false } = options;
    this.import = host?.import;
    this.#ignoresMarks = ignoresMarks;
    const { outlines } = this;
    this.running = new RunningFiles(options, outlines, (declaration, file) =>
      this.#standInFor(declaration, file, dirname(module)),
    );
    this.#exports = new LoadedExports(this.running, module, this.import);
    this.calls = options.recorderFor?.(module, outlines.reader);
    this.running.add(module, ...(run === 'all' ? [] : run));
  }

  /** A reader with the first scan's facts, so that no file is parsed twice, and its base, on which ids may depend. */
  get outlines(): ModuleOutlines {
    const [scan] = this.scans;
    const base = scan?.base ?? dirname(this.options.module);
    const aliases = this.import && (this.import.aliases ?? []);
    const open = (): ModuleOutlines =>
      new ModuleOutlines(createLinkingReader({ base, aliases }, scan?.store));
    return remember(this.#outlines, scan, open);
  }

  /** All that the scans found. */
  get files(): string[] {
    return this.scans.flatMap((scan) => scan.files);
  }

  get loadedFiles(): string[] {
    return [...new Set(this.options.host?.loadedFiles() ?? this.running.files)];
  }

  /** The project's own modules that ran. */
  get ranFiles(): string[] {
    return this.loadedFiles.filter(isOwn);
  }

  opened(scan: OpenedScan): void {
    this.scans.push(scan);
  }

  standIn(file: string, declaration: Declaration | undefined, base: string): Declaration['value'] {
    // A package that is not scanned really loads, as it must wherever the generated file is used.
    if (!isOwn(file) && !this.scans.some((scan) => scan.files.includes(file))) return undefined;
    const value = declaration && this.#standInFor(declaration, file, base);
    if (value) this.#remember(value, file, declaration);
    else this.running.add(file);
    return value;
  }

  loaded(file: string, declaration: Declaration): void {
    this.#remember(declaration.value, file, declaration);
  }

  /** From now on, and in the next attempt, classes that may have decorators or statics are real. */
  requireMarks(): void {
    this.#ignoresMarks = false;
    for (const { declaration, file } of this.#made.values())
      if (isClassDescription(declaration) && hasRunTimeFacts(declaration)) this.#needed.add(file);
  }

  /**
   * Makes a class real in the next attempt if it has optional parameters. For a class that no scan describes, the
   * container requires `clock?: Clock` and not `clock = new Clock()`, and a stand-in cannot tell the two apart.
   */
  requireDefaults(type: ServiceClass): void {
    const { declaration, file } = this.#sources.get(type) ?? {};
    if (!declaration || !isClassDescription(declaration) || this.running.isReal(declaration)) return;
    if (declaration.parameters?.some(({ dependency }) => dependency.kind === 'optional'))
      this.#needed.add(file!);
  }

  /** The files to run in the next attempt: a stand-in was asked what only its class knows, or its file ran anyway. */
  filesToRun(): string[] {
    if (this.#made.size === 0) return [];
    const loaded = this.loadedFiles;
    for (const file of loaded.filter(isOwn)) this.running.noteRun(file);
    const hasRun = (file: string): boolean =>
      isInstalled(file)
        ? loaded.some((other) => isWithin(packageAround(file) ?? file, other))
        : loaded.includes(file);
    for (const { declaration, file } of this.#made.values())
      if (this.running.isReal(declaration) || hasRun(file)) this.#needed.add(file);
    return [...this.#needed];
  }

  /** Where a value is exported. Known for what a scan loaded, and for what the files that ran import or export. */
  async sourceOf(value: unknown, rank?: Rank): Promise<ValueSource | undefined> {
    return this.#sources.get(value) ?? this.#exports.sourceOf(value, this.ranFiles, rank);
  }

  /** The values that have a source, in the order of loading, which files that import each other may depend on. */
  values(): Iterable<unknown> {
    return new Set([...this.#sources.keys(), ...this.#exports.values()]);
  }

  /** The absolute path of the declaring file. */
  fileOf({ file }: Declaration): string | undefined {
    if (file === undefined) return undefined;
    const bases = [...this.scans.map((scan) => scan.base), dirname(this.options.module)];
    const paths = [...new Set(bases)].map((base) => resolve(base, file)).filter(isFile);
    return paths.length > 1 ? paths.find((path) => this.#wasRead(path)) : paths[0];
  }

  #wasRead(path: string): boolean {
    return this.scans.some((scan) => scan.observed().includes(path));
  }

  #standInFor(declaration: Declaration, file: string, base: string): Value | undefined {
    if (this.options.run === 'all' || this.running.files.has(file) || this.running.isReal(declaration))
      return undefined;
    // Two copies of a package have the same ids.
    const key = `${resolve(base, declaration.file ?? '')} ${declaration.id}`;
    const known = this.#made.get(key)?.value;
    if (known) return known;
    const value = isClassDescription(declaration)
      ? this.#classFor(declaration, file, base)
      : token(declaration.name);
    if (!value) return undefined;
    this.#made.set(key, { value, declaration, file });
    this.#remember(value, file, declaration);
    return value;
  }

  #classFor(description: ClassDescription, file: string, base: string): ServiceClass | undefined {
    if (description.uncertain || (!this.#ignoresMarks && hasRunTimeFacts(description))) return undefined;
    const parent = description.base;
    const module = parent?.location?.module;
    const inherited = module && isOwn(module) ? this.#standInFor(parent, module, base) : undefined;
    const baseClass = (): ServiceClass | undefined =>
      (inherited ??
        parent?.value ??
        (parent?.global ? ownStatic(globalThis, parent.name) : undefined)) as ServiceClass;
    return standInClass(description, baseClass, () => this.#needed.add(file));
  }

  #remember(value: unknown, file: string, declaration: Declaration): void {
    const location = declaration.location ?? { module: file, path: [declaration.name] };
    this.#sources.set(value, { declaration, file, location });
  }
}

function hasRunTimeFacts({ mayHaveMarks, ownName }: ClassDescription): boolean {
  return mayHaveMarks !== false || ownName === true;
}
