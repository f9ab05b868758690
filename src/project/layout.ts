import { dirname, join, posix, sep } from 'node:path';
import { languageOf, stemOf } from './module-names.js';
import type { Package } from './packages.js';
import { relativePath } from './paths.js';
import type { FileSystem } from './file-system.js';

const SOURCE_FOLDERS = ['src', 'source', 'lib'];
const OUTPUT_FOLDER = /^\.?(dist|build|out|output|lib|compiled)([-_.]\w+)?$/;
const FORMAT_FOLDER = /^_?(esm?\d*|cjs|mjs|commonjs|module|node|types|typings|dts|declarations)$/;
/** Past this many, looking through every entry point for each type would cost more than it is worth. */
const MAX_ENTRY_POINTS = 64;

/** A file's place in a source tree or in a build of one. */
export interface TreePlace {
  /** The absolute path of the tree: `src`, `dist` or `dist/types`. */
  readonly tree: string;
  /** Without the extension, and so the same in the source and in each build. */
  readonly module: string;
}

/** How a package arranges its sources and builds, and which of their modules are its entry points. */
export class Layout {
  /** Subpath (`''`, `/testing`) and module, the main entry point first. */
  readonly entryPoints: (readonly [subpath: string, module: string])[] = [];
  readonly #folders = new Map<string, TreePlace>();
  readonly #outputs = new Set<string>();

  constructor(
    private readonly owner: Package,
    private readonly files: FileSystem,
  ) {
    const targets = targetsOf(owner);
    for (const [subpath, target] of targets) {
      const [first, ...folders] = target.split('/').slice(0, -1);
      if (subpath !== '' || !first || first === 'src' || languageOf(target) === 'source') continue;
      const formats = folders.findIndex((folder) => !FORMAT_FOLDER.test(folder));
      this.#outputs.add([first, ...folders.slice(0, formats < 0 ? undefined : formats)].join('/'));
    }
    const seen = new Set<string>();
    for (const [subpath, target] of targets) {
      const { module } = this.placeOf(join(owner.root, target));
      if (!seen.has(`${subpath} ${module}`)) this.entryPoints.push([subpath, module]);
      seen.add(`${subpath} ${module}`);
    }
  }

  placeOf(file: string): TreePlace {
    const isSource = languageOf(file) === 'source';
    const nameAt = file.lastIndexOf(sep) + 1;
    const key = `${isSource} ${file.slice(0, nameAt)}`;
    let folder = this.#folders.get(key);
    if (!folder) this.#folders.set(key, (folder = this.placeOfFolder(dirname(file), isSource)));
    return { tree: folder.tree, module: folder.module + stemOf(file.slice(nameAt)) };
  }

  /** The sources that a subpath of a package that is not built yet would be built from. */
  sourcesOf(subpath: string): string[] {
    const { root, manifest } = this.owner;
    const modules = this.entryPoints.filter(([each]) => each === subpath).map(([, module]) => module);
    for (const [pattern, target] of exportsOf(manifest.exports)) {
      const filled = fillPattern(pattern, target, subpath);
      if (filled) modules.push(this.placeOf(join(root, filled)).module);
    }
    modules.push(
      this.placeOf(join(root, `${stemOf(subpath || '/index')}.js`)).module,
      stemOf(subpath || 'index'),
    );
    return modules.flatMap((module) => this.sourcesOfModule(module));
  }

  /** The sources behind an entry of `imports` whose targets are not built yet. */
  sourcesOfImport(specifier: string): string[] {
    const { root, manifest } = this.owner;
    const targets = Object.entries(manifest.imports ?? {}).flatMap(([pattern, field]) =>
      exportsOf(field).flatMap(([, target]) => fillPattern(pattern, join(root, target), specifier) ?? []),
    );
    return targets.flatMap((target) => this.sourcesOfModule(this.placeOf(target).module));
  }

  private sourcesOfModule(module: string): string[] {
    return [...SOURCE_FOLDERS, '.'].map((folder) => join(this.owner.root, folder, module));
  }

  /** Its `module` is empty or ends with `/`. */
  private placeOfFolder(folder: string, isSource: boolean): TreePlace {
    let tree = this.owner.root;
    let path = folder === tree ? '' : `${relativePath(tree, folder)}/`;
    const output = isSource ? undefined : this.outputOf(path);
    if (output) [tree, path] = [join(tree, output), path.slice(output.length + 1)];
    // Below an output folder only `src` can be a copy of the source folder: `dist/lib` is a build of `src/lib`.
    const sources = (output ? ['src'] : SOURCE_FOLDERS).find(
      (name) => path.startsWith(`${name}/`) || this.files.isFolder(join(tree, name)),
    );
    if (!sources) return { tree, module: path };
    const isInside = path.startsWith(`${sources}/`);
    return { tree: join(tree, sources), module: isInside ? path.slice(sources.length + 1) : `../${path}` };
  }

  private outputOf(path: string): string | undefined {
    let longest: string | undefined;
    for (const output of this.#outputs) {
      if (path.startsWith(`${output}/`) && output.length > (longest?.length ?? 0)) longest = output;
    }
    const first = path.slice(0, Math.max(0, path.indexOf('/')));
    return longest ?? (OUTPUT_FOLDER.test(first) ? first : undefined);
  }
}

/** What `name` maps to under a pattern with at most one `*`, as in `exports` and in tsconfig's `paths`. */
export function fillPattern(pattern: string, target: string, name: string): string | undefined {
  const [start = '', end] = pattern.split('*');
  if (end === undefined) return name === pattern ? target : undefined;
  if (name.length < pattern.length - 1 || !name.startsWith(start) || !name.endsWith(end)) return undefined;
  return target.split('*').join(name.slice(start.length, name.length - end.length));
}

/** Each subpath of an `exports` field with each of its targets, under any condition. */
function exportsOf(field: unknown, subpath = ''): [subpath: string, target: string][] {
  if (typeof field === 'string') return [[subpath, field]];
  if (typeof field !== 'object' || field === null) return [];
  return Object.entries(field).flatMap(([key, value]) =>
    exportsOf(value, key[0] === '.' ? key.slice(1) : subpath),
  );
}

function targetsOf({ manifest }: Package): [subpath: string, target: string][] {
  const fields = ['types', 'typings', 'source', 'main', 'module'].flatMap((field) =>
    exportsOf(manifest[field]),
  );
  const exported = exportsOf(manifest.exports).filter(([key, target]) => !/\*|\.json$/.test(key + target));
  const subpaths = new Set(exported.map(([subpath]) => subpath));
  const all = [...fields, ...exported.filter(([key]) => key === '' || subpaths.size <= MAX_ENTRY_POINTS)];
  if (all.length === 0 && !manifest.exports) all.push(['', 'index.js']);
  return all
    .map(([subpath, target]): [string, string] => {
      const isFolder = !/\.\w+$/.test(target) && !/(^|\/)(index|main)$/.test(target);
      return [subpath, posix.normalize(isFolder ? `${target}/index.js` : target)];
    })
    .sort(([a], [b]) => (a < b ? -1 : Number(a > b)));
}
