import { basename, dirname, join, posix } from 'node:path';
import { textFields } from './config-text.js';
import type { FileSystem } from './file-system.js';
import type { Manifest } from './manifest.js';
import { languageOf, stemOf } from './module-names.js';
import type { Package } from './packages.js';
import { isWithin, relativePath } from './paths.js';
import { bySubpath, choicesOf } from './subpaths.js';

// What the names of folders suggest, for where no tsconfig says it: installed packages, and the output of bundlers.

const SOURCE_FOLDERS = ['src', 'source', 'lib'];
const OUTPUT_FOLDER = /^\.?(dist|build|out|output|lib|compiled)([-_.]\w+)?$/;
const FORMAT_FOLDER = /^_?(esm?\d*|cjs|mjs|commonjs|module|node|types|typings|dts|declarations)$/;
/** Past this many, looking through every entry point for each type would slow each cold start. A list that misses a copy for it is refused. */
const MAX_ENTRY_POINTS = 64;

/** Where the source of `dist/esm/orders.js` may be: `src/esm/orders.js`, `src/orders.js` and so on. */
export function likelySourcesOf(root: string, output: string): string[] {
  const segments = relativePath(root, output).split('/');
  const tails = segments.map((_, at) => segments.slice(at).join('/'));
  // The first folder is rarely a part of the name.
  const likely = [...tails.slice(1), tails[0]!];
  return [...SOURCE_FOLDERS, '.'].flatMap((folder) => likely.map((tail) => join(root, folder, tail)));
}

/** How a package arranges its sources and builds, and which of their modules are its entry points. */
export class PackageLayout {
  /** Subpath (`''`, `/testing`) and absolute path under every condition, the main entry point first. */
  readonly targets: readonly (readonly [subpath: string, path: string])[];
  readonly #outputs = new Set<string>();
  readonly #prefixes = new Map<string, string>();

  constructor(
    private readonly owner: Package,
    private readonly files: FileSystem,
  ) {
    const targets = statedTargets(owner.manifest);
    this.targets = targets.map(([subpath, target]) => [subpath, join(owner.root, target)]);
    for (const [subpath, target] of targets) {
      const [first, ...folders] = target.split('/').slice(0, -1);
      if (subpath !== '' || !first || first === 'src' || languageOf(target) === 'source') continue;
      const formats = folders.findIndex((folder) => !FORMAT_FOLDER.test(folder));
      this.#outputs.add([first, ...folders.slice(0, formats < 0 ? undefined : formats)].join('/'));
    }
  }

  /** `orders/store`, for `src/orders/store.ts` and for `dist/esm/orders/store.d.ts`. */
  moduleOf(file: string, isSource = languageOf(file) === 'source'): string {
    const folder = dirname(file);
    const key = `${isSource} ${folder}`;
    if (!this.#prefixes.has(key)) this.#prefixes.set(key, this.prefixOf(folder, isSource));
    return this.#prefixes.get(key)! + stemOf(basename(file));
  }

  /** Where a source may be in the build that holds another file: `dist/a.js` and `src/b.ts` give `dist/b.ts`. */
  likelyOutputsOf(source: string, compiled: string): string[] {
    const { root } = this.owner;
    const output = this.outputOf(relativePath(root, compiled));
    if (!output || !isWithin(root, source)) return [];
    const segments = relativePath(root, source).split('/');
    return [segments, segments.slice(1)].map((each) => join(root, output, ...each));
  }

  /** Empty, or ending with `/`. */
  private prefixOf(folder: string, isSource: boolean): string {
    let tree = this.owner.root;
    let path = folder === tree ? '' : `${relativePath(tree, folder)}/`;
    const output = isSource ? undefined : this.outputOf(path);
    if (output) [tree, path] = [join(tree, output), path.slice(output.length + 1)];
    // Below an output folder only `src` can be a copy of the source folder: `dist/lib` is a build of `src/lib`.
    const sources = (output ? ['src'] : SOURCE_FOLDERS).find(
      (name) => path.startsWith(`${name}/`) || this.files.isFolder(join(tree, name)),
    );
    if (!sources) return path;
    return path.startsWith(`${sources}/`) ? path.slice(sources.length + 1) : `../${path}`;
  }

  private outputOf(path: string): string | undefined {
    const holding = [...this.#outputs].filter((output) => path.startsWith(`${output}/`));
    const first = path.slice(0, Math.max(0, path.indexOf('/')));
    return holding.sort((a, b) => b.length - a.length)[0] ?? (OUTPUT_FOLDER.test(first) ? first : undefined);
  }
}

function statedTargets(manifest: Manifest): [subpath: string, target: string][] {
  const fields = ['types', 'typings', 'source', 'main', 'module'].flatMap((field) =>
    textFields(manifest[field]),
  );
  const exported = Object.entries(bySubpath(manifest.exports)).flatMap(([key, value]) =>
    textFields(choicesOf(value))
      .filter((target) => !/\*|\.json$/.test(key + target))
      .map((target) => [key.slice(1), target] as const),
  );
  const subpaths = new Set(exported.map(([subpath]) => subpath));
  const all = [
    ...fields.map((target) => ['', target] as const),
    ...exported.filter(([key]) => key === '' || subpaths.size <= MAX_ENTRY_POINTS),
  ];
  if (all.length === 0 && !manifest.exports) all.push(['', 'index.js']);
  return all
    .map(([subpath, target]): [string, string] => {
      const isFolder = !/\.\w+$/.test(target) && !/(^|\/)(index|main)$/.test(target);
      return [subpath, posix.normalize(isFolder ? `${target}/index.js` : target)];
    })
    .sort(([a], [b]) => (a < b ? -1 : Number(a > b)));
}
