import { join } from 'node:path';
import { isRecord, textFields } from './config-text.js';
import { tryReadManifest } from './manifest.js';
import type { Manifest } from './manifest.js';
import { isCode, isTypeScript, sibling } from './module-names.js';
import { bySubpath, targetsOf } from './subpaths.js';

export function typesPackageOf(name: string): string {
  return `@types/${name.replace(/^@(.*)\//, '$1__')}`;
}

/**
 * The file with the types of a subpath (`.`, `./sinks`) in the first of these packages that has one. `isFile` is asked
 * about each file that would have come first, and about each package.json that has a say.
 */
export function firstTypeFile(
  roots: readonly string[],
  subpath: string,
  conditions: readonly string[],
  isFile: (path: string) => boolean,
): string | undefined {
  for (const root of roots)
    for (const file of typeFilesOf(root, subpath, conditions, isFile)) if (isFile(file)) return file;
  return undefined;
}

/** In the order in which TypeScript tries them. */
function* typeFilesOf(
  root: string,
  subpath: string,
  conditions: readonly string[],
  isFile: (path: string) => boolean,
): Generator<string> {
  const manifestIn = (folder: string): Manifest =>
    isFile(join(folder, 'package.json')) ? tryReadManifest(folder).fields : {};
  const manifest = manifestIn(root);
  if (manifest.exports) {
    for (const target of targetsOf(bySubpath(manifest.exports), subpath, ['types', 'node', ...conditions]))
      yield* spellings(join(root, target));
    return;
  }
  const paths = subpath === '.' ? entriesOf(manifest) : [subpath.slice(2)];
  const versions = isRecord(manifest.typesVersions) ? Object.values(manifest.typesVersions) : [];
  const redirected = versions.flatMap((map) => targetsOf(map, paths[0]!.replace(/^\.\//, '')));
  for (const path of [...redirected, ...paths].map((each) => join(root, each))) {
    yield* spellings(path);
    if (isCode(path)) continue;
    for (const entry of entriesOf(manifestIn(path))) yield* spellings(join(path, entry));
  }
}

function entriesOf({ typings, types, main }: Manifest): string[] {
  return textFields([typings, types, main, 'index']);
}

function spellings(path: string): string[] {
  if (isTypeScript(path)) return [path];
  const script = isCode(path) ? path : `${path}.js`;
  return [sibling(script, '.ts'), sibling(script, '.d.ts')];
}
