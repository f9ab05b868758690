import { createRequire, isBuiltin } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isModuleNamespaceObject, isProxy } from 'node:util/types';
import type { SharedImporter } from '../../disk/shared-globals.js';
import type { Declaration, ValueLocation } from '../../model/declaration.js';
import { append } from '../../model/lists.js';
import { isPlainObject, ownValue } from '../../model/plain-data.js';
import { attempt } from '../../project/files.js';
import { isModule } from '../../project/module-names.js';
import { isOwn } from './running-files.js';
import type { ImportEdge, RunningFiles } from './running-files.js';

/** Where an exported value comes from. */
export interface ValueSource {
  /** Absent for what no type describes, such as a function, or a token without an interface. */
  readonly declaration?: Declaration;
  /** The absolute path of the module that gives it, or the name of a built-in one. */
  readonly file: string;
  readonly location: ValueLocation;
}

/** Lower is better. */
export type Rank = (source: ValueSource) => number;

/** Finds a value, by identity, among the exports of the modules that have run. Runs none of the project's. */
export class LoadedExports {
  readonly #exports = new Map<unknown, ValueSource[]>();
  /** Such as a static method. An export of its own comes first. */
  readonly #methods = new Map<unknown, ValueSource>();
  readonly #searched = new Set<ImportEdge | string>();

  constructor(
    private readonly running: RunningFiles,
    /** Its exports do not count, since importing it would run the wiring. */
    private readonly wiringModule: string,
    private readonly importer: SharedImporter | undefined,
  ) {}

  /** In the order in which they were imported. */
  values(): Iterable<unknown> {
    return [...this.#exports.keys(), ...this.#methods.keys()];
  }

  /** Of several exports of one value, the one that `rank` puts first serves from then on. */
  async sourceOf(value: unknown, ranFiles: readonly string[], rank?: Rank): Promise<ValueSource | undefined> {
    const ran = new Set(ranFiles);
    const edges = this.running.edges.filter(({ file }) =>
      isOwn(file) ? ran.has(file) : isModule(file) || isBuiltin(file),
    );
    // What a file imports comes first, so that the output names a value as the project does.
    for (const edge of edges) await this.#search(edge, edge);
    for (const file of ran)
      await this.#search(file, { importer: file, specifier: file, file, names: undefined });
    // A package's helper may register classes of its own, which the project does not import.
    if (typeof value === 'function' && !this.#exports.has(value) && !this.#methods.has(value))
      for (const edge of edges) await this.#search(edge.file, { ...edge, names: undefined });
    const sources = this.#exports.get(value);
    if (rank) sources?.sort((one, other) => rank(one) - rank(other));
    return sources?.[0] ?? this.#methods.get(value);
  }

  async #search(key: ImportEdge | string, { importer, specifier, file, names }: ImportEdge): Promise<void> {
    if (this.#searched.has(key) || file === this.wiringModule) return;
    this.#searched.add(key);
    const exports = await this.#load(file).catch(() => ({}));
    for (const name of names ?? Object.keys(exports)) {
      // Packages export getters that throw, for a removed name or a missing optional dependency.
      const value: unknown = attempt(() => Reflect.get(exports, name));
      if (!hasIdentity(value)) continue;
      const at = (...path: string[]): ValueSource => ({
        file,
        location: { module: isOwn(file) ? file : specifier, importer, path },
      });
      const declared = isOwn(file) ? this.running.exportsOf(file).get(name) : undefined;
      append(this.#exports, value, {
        ...at(name),
        declaration: typeof declared === 'object' ? declared : undefined,
      });
      // A stand-in is a proxy, and would take the search for a use of its class.
      if (isProxy(value) || (typeof value !== 'function' && !isPlainObject(value))) continue;
      for (const member of Object.getOwnPropertyNames(value)) {
        const method = attempt(() => ownValue(value as object, member));
        if (typeof method === 'function' && !this.#methods.has(method))
          this.#methods.set(method, at(name, member));
      }
    }
  }

  /** As a namespace: what CommonJS assigns to `module.exports` is its default export. */
  async #load(file: string): Promise<object> {
    const url = isBuiltin(file) ? file : pathToFileURL(file).href;
    if (this.importer && isOwn(file)) return (await this.importer(url)) as object;
    const required: unknown = createRequire(import.meta.url).cache[file]?.exports;
    if (required === undefined) return (await import(url)) as object;
    const members = Object.getOwnPropertyDescriptors(required);
    if (isModuleNamespaceObject(required) || members.__esModule) return required as object;
    return Object.defineProperties({}, { ...members, default: { value: required, enumerable: true } });
  }
}

/** Whether a value can be told from an equal one, as a text or a number cannot. */
export function hasIdentity(value: unknown): boolean {
  return Object(value) === value || (typeof value === 'symbol' && Symbol.keyFor(value) === undefined);
}
