import { dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { isRecord, parseJsonWithComments, readFields, textField, textFields } from './config-text.js';
import type { Fields, FileProblem } from './config-text.js';
import type { FileSystem } from './file-system.js';
import { tryReadManifest } from './manifest.js';
import { isInstalled, packageNameOf, upFrom } from './paths.js';
import { bySubpath, targetsOf } from './subpaths.js';

/** One file of a chain of `extends`. */
interface Layer {
  readonly folder: string;
  readonly fields: Fields;
}

/** A tsconfig file with all that it extends. Paths are absolute. */
export class Tsconfig {
  readonly folder: string;
  #include: RegExp | undefined;
  #exclude: RegExp | undefined;

  constructor(
    readonly file: string,
    /** The file itself first, and then what it overrides. */
    private readonly layers: readonly Layer[],
    /** Why it may say less than its author meant. The rest of it still counts. */
    readonly problem: FileProblem | undefined,
    /** True when the problem is only that it extends a package which is not installed, as in production. */
    readonly lacksPackage: boolean,
  ) {
    this.folder = dirname(file);
  }

  option(name: 'composite' | 'allowJs' | 'customConditions' | 'moduleSuffixes' | 'paths'): unknown {
    return this.find(name, true)?.[0];
  }

  /** An option that is a path, or a list of paths. */
  paths(name: 'baseUrl' | 'rootDir' | 'rootDirs' | 'outDir' | 'declarationDir'): string[] {
    return this.absolute(this.find(name, true)) ?? [];
  }

  /** Where `paths` sends a specifier. */
  aliasesOf(specifier: string): string[] {
    const [paths, folder = ''] = this.find('paths', true) ?? [];
    return this.absolute([targetsOf(paths, specifier), this.paths('baseUrl')[0] ?? folder]) ?? [];
  }

  /** Its `files` and `include` patterns. */
  get inputs(): string[] {
    const [files, include] = ['files', 'include'].map((name) => this.absolute(this.find(name, false)));
    return files || include ? [...(files ?? []), ...(include ?? [])] : [this.folder];
  }

  get references(): string[] {
    const { references } = this.layers[0]!.fields;
    return (Array.isArray(references) ? references : [])
      .flatMap((each) => (isRecord(each) && textField(each.path)) || [])
      .map((path) => resolve(this.folder, path, path.endsWith('.json') ? '' : 'tsconfig.json'));
  }

  includes(file: string): boolean {
    return (this.#include ??= matcherOf(this.inputs)).test(file) && !this.excludes(file);
  }

  excludes(path: string): boolean {
    this.#exclude ??= matcherOf([
      ...(this.absolute(this.find('exclude', false)) ?? []),
      ...[...this.paths('outDir'), ...this.paths('declarationDir')].filter((each) => each !== this.folder),
    ]);
    return this.#exclude.test(path);
  }

  /** A setting and the folder of the file that makes it. A `null` cancels what is inherited. */
  private find(name: string, isOption: boolean): [value: unknown, folder: string] | undefined {
    for (const { fields, folder } of this.layers) {
      const holder = isOption ? fields.compilerOptions : fields;
      if (isRecord(holder) && name in holder)
        return holder[name] === null ? undefined : [holder[name], folder];
    }
    return undefined;
  }

  private absolute(setting: [value: unknown, folder: string] | undefined): string[] | undefined {
    const expand = (path: string): string => path.replace(/^\$\{configDir\}/, () => this.folder);
    return (
      setting && textFields(setting[0]).map((path) => resolve(setting[1], expand(path.replaceAll('\\', '/'))))
    );
  }
}

/** Matches tsc's patterns, which know only `*`, `?` and `**`, and all that lies beneath what they match. */
function matcherOf(patterns: readonly string[]): RegExp {
  const wildcards: Record<string, string> = {
    '*': '[^\\\\/]*',
    '?': '[^\\\\/]',
    [`${sep}**`]: '(?:[\\\\/].+)?',
  };
  const sources = patterns.map((pattern) =>
    pattern.replace(/[\\/]\*\*|\W/g, (piece) => wildcards[piece] ?? `\\${piece}`),
  );
  return new RegExp(`^(?:${sources.join('|') || '(?!)'})(?:$|[\\\\/])`);
}

/**
 * Finds and reads tsconfig files, each once. get-tsconfig does not fit: it throws when `extends` names a package that
 * is not installed, as in production. oxc-resolver gives no `rootDir`, and passes over a file in UTF-16.
 */
export class Tsconfigs {
  readonly #byFile = new Map<string, Tsconfig>();
  readonly #byFolder = new Map<string, Tsconfig[]>();

  constructor(private readonly files: FileSystem) {}

  isRoot(folder: string): boolean {
    return ['package.json', 'tsconfig.json'].some((name) => this.files.isFile(join(folder, name)));
  }

  /** A folder's tsconfig.json, then those that it references, then others such as tsconfig.build.json. */
  in(folder: string): Tsconfig[] {
    let configs = this.#byFolder.get(folder);
    if (configs) return configs;
    configs = this.isRoot(folder) && !isInstalled(folder) ? this.listedIn(folder) : [];
    this.#byFolder.set(folder, configs);
    return configs;
  }

  /** Like `in`, for any folder, at the price of listing it. */
  listedIn(folder: string): Tsconfig[] {
    const found = new Set<Tsconfig>();
    const add = (file: string): void => {
      if (!this.files.isFile(file) || found.has(this.at(file))) return;
      found.add(this.at(file));
      this.at(file).references.forEach(add);
    };
    for (const name of this.files.ask('tsconfigs', folder)) add(join(folder, name));
    return [...found];
  }

  /** Those of a file's folder and of each folder above it, nearest first. */
  *around(file: string): Generator<Tsconfig> {
    if (!isInstalled(file)) for (const folder of upFrom(dirname(file))) yield* this.in(folder);
  }

  /** The one that an editor uses for a source file. */
  governing(file: string): Tsconfig | undefined {
    let nearest: Tsconfig | undefined;
    for (const config of this.around(file)) {
      if (config.includes(file)) return config;
      nearest ??= config;
    }
    return nearest;
  }

  private at(file: string): Tsconfig {
    let config = this.#byFile.get(file);
    if (!config) this.#byFile.set(file, (config = this.read(file)));
    return config;
  }

  private read(start: string): Tsconfig {
    const layers: Layer[] = [];
    const problems: FileProblem[] = [];
    const missingPackages: FileProblem[] = [];
    const add = (file: string, extending: readonly string[]): void => {
      const { fields, problem } = readFields(file, 'JSON', parseJsonWithComments);
      if (problem) problems.push(problem);
      layers.push({ folder: dirname(file), fields });
      for (const name of textFields(fields.extends).reverse()) {
        const isPath = /^\.\.?[\\/]/.test(name) || isAbsolute(name);
        const base = isPath
          ? this.jsonAt(resolve(file, '..', name.replaceAll('\\', '/')))
          : this.inPackage(file, name);
        const reason = `extends "${name}", which ${base ? 'extends it in turn' : 'cannot be found'}`;
        if (base && !extending.includes(base)) add(base, [...extending, file]);
        else (base || isPath ? problems : missingPackages).push({ file, reason });
      }
    };
    add(start, []);
    const lacksPackage = problems.length === 0 && missingPackages.length > 0;
    return new Tsconfig(start, layers, problems[0] ?? missingPackages[0], lacksPackage);
  }

  private jsonAt(path: string): string | undefined {
    return [path, `${path}.json`].find((file) => this.files.isFile(file));
  }

  /** A package's `exports` or its file of that name, or else its `tsconfig` field or its tsconfig.json. */
  private inPackage(file: string, specifier: string): string | undefined {
    const name = packageNameOf(specifier);
    const folder = this.files.packageFolder(dirname(file), name);
    if (!folder) return undefined;
    const subpath = `.${specifier.slice(name.length)}`;
    const manifest = this.files.isFile(join(folder, 'package.json')) ? tryReadManifest(folder).fields : {};
    const targets = [
      ...targetsOf(bySubpath(manifest.exports), subpath, ['require', 'types', 'node']),
      subpath === '.' ? (textField(manifest.tsconfig) ?? 'tsconfig') : subpath,
      `${subpath}/tsconfig`,
    ];
    return targets.map((target) => this.jsonAt(join(folder, target))).find((each) => each?.endsWith('.json'));
  }
}
