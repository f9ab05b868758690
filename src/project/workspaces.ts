import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasManifest, isRecord, readManifest } from './manifest.js';
import { isFile } from './files.js';
import { upFrom } from './paths.js';
import { exclusionOf, parsePattern } from './pattern.js';
import { Walk, matchAt } from './walk.js';

/** The real folders of the packages in the npm, Yarn or pnpm workspace around a folder. */
export function workspaceFolders(start: string): string[] {
  for (const root of upFrom(start)) {
    const patterns = (pnpmGlobs(root) ?? manifestGlobs(root))?.map((glob) => parsePattern(glob, root));
    if (!patterns) continue;
    const excluded = exclusionOf(patterns.filter((pattern) => pattern.negated));
    return patterns
      .flatMap(({ negated, root, glob }) => {
        const entry = negated ? undefined : matchAt(root);
        if (!entry?.folder || excluded?.(entry.path, entry.real, true)) return [];
        return glob ? new Walk(entry, glob, excluded).matches() : [entry];
      })
      .filter((entry) => entry.folder && hasManifest(entry.real))
      .map((entry) => entry.real);
  }
  return [];
}

function manifestGlobs(folder: string): string[] | undefined {
  const workspaces = hasManifest(folder) ? readManifest(folder).workspaces : undefined;
  const globs = isRecord(workspaces) ? workspaces.packages : workspaces;
  return Array.isArray(globs) ? globs.filter((glob) => typeof glob === 'string') : undefined;
}

/** Reads the one list that is needed from pnpm-workspace.yaml, in block or in flow style. */
function pnpmGlobs(folder: string): string[] | undefined {
  const file = join(folder, 'pnpm-workspace.yaml');
  if (!isFile(file)) return undefined;
  const text = readFileSync(file, 'utf8').replace(/^\uFEFF|\r|(?:^|[ \t])#.*/gm, '');
  const list = /^["']?packages["']?:(.*(?:\n(?:[ \t\]-].*)?)*)/m.exec(text)?.[1]?.trim();
  if (list === undefined) return undefined;
  const items = list.startsWith('[')
    ? /"([^"]*)"|'([^']*)'|([^\s,[\]]+)/g
    : /^\s*-\s+(?:"(.*)"|'(.*)'|(.*\S))/gm;
  return [...list.matchAll(items)].flatMap((match) => match[1] ?? match[2] ?? match[3] ?? []);
}
