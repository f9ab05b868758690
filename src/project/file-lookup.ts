import { dirname, join, resolve, sep } from 'node:path';
import { textFields } from './config-text.js';
import type { FileSystem } from './file-system.js';
import { Formats, formatOf } from './manifest.js';
import { isCode, isSource, languageOf, sibling, stemOf } from './module-names.js';
import type { Format } from './node-flags.js';
import { isInstalled } from './paths.js';
import type { Trees } from './trees.js';
import type { Tsconfig } from './tsconfig.js';

const NAMES_FOLDER = /(?:^|\/)\.{0,2}$/;
const PLAIN_RELATIVE = /^(?:\.\/|((?:\.\.\/)+))((?:[^./\\][^/\\]*\/)*[^./\\][^/\\]*)$/;

/** Where a specifier that is a path leads from a file. `resolve` would walk it character by character. */
export function beside(importer: string, specifier: string): string {
  const parts = sep === '/' ? PLAIN_RELATIVE.exec(specifier) : null;
  if (!parts) return resolve(dirname(importer), specifier, NAMES_FOLDER.test(specifier) ? 'index' : '');
  let end = importer.lastIndexOf('/');
  for (let up = (parts[1]?.length ?? 0) / '../'.length; up > 0 && end > 0; up--)
    end = importer.lastIndexOf('/', end - 1);
  return importer.slice(0, end + 1) + parts[2];
}

/** The files that a path may mean, in TypeScript's order. Compiled code prefers what was compiled with it. */
function* namesOf(path: string, importer: string, suffixes: readonly string[]): Generator<string> {
  const stems = isCode(path) ? [path] : [`${path}.js`, join(path, 'index.js')];
  const typed = isSource(importer) ? (['.ts', '.d.ts'] as const) : (['.d.ts', '.ts'] as const);
  const extensions =
    languageOf(importer) === 'javascript' ? (['.d.ts', '.js', '.ts'] as const) : [...typed, '.js' as const];
  for (const stem of stems) {
    for (const extension of extensions) {
      for (const suffix of suffixes) {
        const file = sibling(
          suffix ? stemOf(stem) + suffix + stem.slice(stemOf(stem).length) : stem,
          extension,
        );
        yield file;
        if (extension !== '.d.ts' && file.endsWith(extension)) yield `${file}x`;
      }
    }
  }
}

/**
 * Finds the file that a path or a package's name means to an importer. Packages are left to oxc-resolver. Paths are
 * tried here, since the cache must know of each file that would have come first, and the library does not tell.
 */
export class FileLookup {
  private readonly formats = new Formats((file) => this.files.isFile(file));

  constructor(
    private readonly files: FileSystem,
    private readonly trees: Trees,
  ) {}

  /** The first of some paths in the source tree that leads to a file. Compiled code gets that file's output. */
  inTreeOf(importer: string, paths: readonly string[], config?: Tsconfig): string | undefined {
    const isOutput = !isSource(importer) && !isInstalled(importer);
    const inTree = (path: string): string[] => [
      ...(isOutput ? this.trees.possibleOutputsOf(path, importer) : []),
      path,
    ];
    return this.firstOf(importer, paths.flatMap(inTree), config);
  }

  /** The first of some paths that leads to a file, by TypeScript's rules for extensions and folders. */
  firstOf(importer: string, paths: readonly string[], config?: Tsconfig): string | undefined {
    const suffixes = config?.option('moduleSuffixes') ? textFields(config.option('moduleSuffixes')) : [''];
    for (const path of paths) {
      const isPackage = (): boolean => this.files.isFile(join(path, 'package.json'));
      for (const file of namesOf(path, importer, suffixes)) {
        // A folder's package.json comes before its index.
        const entry = dirname(file) === path && isPackage() ? this.types(importer, path) : undefined;
        if (entry ?? this.files.isFile(file)) return entry ?? this.files.realFile(file);
      }
    }
    return undefined;
  }

  /** The types of a package, or else its JavaScript. */
  types(importer: string, specifier: string, config?: Tsconfig): string | undefined {
    const format = this.formatOf(importer);
    const custom = textFields(config?.option('customConditions'));
    const folder = dirname(importer);
    const file =
      this.files.typesOf([format, ...custom], folder, specifier) ??
      this.files.typesOf([format === 'import' ? 'require' : 'import'], folder, specifier);
    // Where sources are compiled in place, compiled code imports compiled code.
    const declaration = file && isSource(file) && !isSource(importer) && sibling(file, '.d.ts');
    return declaration && this.files.isFile(declaration) ? declaration : file;
  }

  formatOf(file: string): Format {
    return formatOf(file, this.formats);
  }
}
