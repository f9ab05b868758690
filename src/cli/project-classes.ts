import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fastGlob } from '../project/libraries.js';
import type { ScanwireError } from '../model/errors.js';
import type { ClassSource } from '../model/source.js';
import { inspectSources } from '../scan/internal.js';
import type { Chain, InspectedClass } from '../scan/internal.js';
import { scan } from '../start-scan.js';

/** Output only beside a package.json: `src/ports/out` and `src/build` are somebody's source. */
const OUTPUT_FOLDERS = ['dist', 'build', 'out', 'coverage'];

/** Everything beneath a folder, except what was built. */
function defaultPatterns(folder: string): string[] {
  const settings = fastGlob().sync(['**/package.json', '**/tsconfig*.json'], {
    cwd: folder,
    ignore: ['**/node_modules/**', '**/.*/**'],
    followSymbolicLinks: false,
    suppressErrors: true,
  });
  const built = ['package.json', ...settings].flatMap((file) => {
    const beside = posix.dirname(file);
    const names =
      posix.basename(file) === 'package.json' ? OUTPUT_FOLDERS : outDirOf(posix.join(folder, file));
    // An outDir that holds its own tsconfig holds the sources too.
    return names.filter((name) => /\w/.test(name)).map((name) => posix.join(beside, name));
  });
  return ['**', '!**/*.min.js', ...new Set(built.map((path) => `!${path}`))];
}

/** A tsconfig may hold comments, and this one setting is not worth a parser. */
function outDirOf(tsconfig: string): string[] {
  const outDir = /^[^/\n]*"outDir"\s*:\s*"(?:\$\{configDir\}\/)?([^"]+)"/m.exec(
    readFileSync(tsconfig, 'utf8'),
  );
  return outDir ? [outDir[1]!] : [];
}

/** The exported classes beneath a folder. Runs no code and writes nothing. An unreadable file hides no other. */
export async function projectClasses(
  folder: string,
  globs: readonly string[],
): Promise<{ classes: InspectedClass[]; unreadable: ScanwireError[] }> {
  const isDefault = globs.every((glob) => glob.startsWith('!'));
  const patterns = isDefault ? [...defaultPatterns(folder), ...globs] : globs;
  const chain = scan(folder, { cache: false }).from(...patterns, { optional: isDefault });
  const plan = (chain as unknown as Chain)['~plan'];
  const unreadable: ScanwireError[] = [];
  const openSource = async (): Promise<ClassSource> => {
    const disk = await plan.openSource(plan);
    return {
      ...disk,
      async find(request) {
        const modules = await disk.find(request);
        for (const { error } of modules) if (error) unreadable.push(error);
        return modules.filter((module) => !module.error);
      },
    };
  };
  return { classes: await inspectSources({ ...plan, openSource }), unreadable };
}
