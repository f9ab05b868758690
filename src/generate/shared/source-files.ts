import { basename, dirname, join } from 'node:path';
import { outputFolders } from '../../project/builds.js';
import { attempt, realPath } from '../../project/files.js';
import { fastGlob } from '../../project/libraries.js';
import { packageAround, readManifest } from '../../project/manifest.js';
import { isDeclarationFile, isTestFile, isTestFolder, isTypeScript } from '../../project/module-names.js';
import { installedPackage } from '../../project/packages.js';
import { isInstalled, isWithin, relativeTo } from '../../project/paths.js';

/** These count as build output only beside a package.json: `src/ports/out` and `src/build` may be source. */
const OUTPUT_FOLDERS = ['dist', 'build', 'out', 'coverage'];

const SEARCH = {
  ignore: ['**/node_modules/**', '**/.*/**'],
  followSymbolicLinks: false,
  suppressErrors: true,
};

/** Everything beneath a folder, except what was built. */
export function sourcePatterns(folder: string): string[] {
  const settings = fastGlob().sync(['**/package.json', '**/tsconfig*.json'], { ...SEARCH, cwd: folder });
  const built = ['package.json', ...settings].flatMap((file) => {
    const beside = join(folder, dirname(file));
    const outputs =
      basename(file) === 'package.json'
        ? OUTPUT_FOLDERS.map((name) => join(beside, name))
        : outputFolders(beside);
    // An outDir that holds its own tsconfig holds the sources too.
    return outputs.filter((output) => !isWithin(output, beside) && isWithin(folder, output));
  });
  const exclusions = built.map((path) => `!${fastGlob().escapePath(relativeTo(folder, path))}`);
  return ['**', '!**/*.min.js', ...new Set(exclusions)];
}

/** The TypeScript sources of a module's package, and of the workspace packages that it depends on. */
export function sourceFilesAround(module: string): string[] {
  const roots = new Set([packageAround(dirname(module)) ?? dirname(module)]);
  for (const root of roots) {
    const { dependencies, devDependencies } = attempt(() => readManifest(root)) ?? {};
    for (const name of Object.keys({ ...(dependencies as object), ...(devDependencies as object) })) {
      const folder = installedPackage(root, name);
      if (folder && !isInstalled(realPath(folder))) roots.add(realPath(folder));
    }
  }
  const files = [...roots].flatMap((root) =>
    fastGlob()
      .sync(sourcePatterns(root), { ...SEARCH, cwd: root })
      .filter((path) => isTypeScript(path) && !isDeclarationFile(path))
      .filter((path) => !isTestFile(basename(path)) && !path.split('/').some(isTestFolder))
      .map((path) => join(root, path)),
  );
  return [...new Set([module, ...files.sort()])];
}
