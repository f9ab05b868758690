import { join } from 'node:path';
import { ScanwireError, withHints } from '../model/errors.js';
import { isRecord, readFields } from './config-text.js';
import type { FileProblem } from './config-text.js';
import { isFile } from './files.js';
import { yaml } from './libraries.js';
import { hasManifest, readManifest } from './manifest.js';
import { upFrom } from './paths.js';
import { exclusionOf, parsePattern } from './pattern.js';
import { isExcluded, search } from './walk.js';

export interface Workspace {
  /** The real folders of its packages. */
  readonly folders: readonly string[];
  /** Why a file that should list packages gives none. */
  readonly problem?: FileProblem;
}

/**
 * The npm, Yarn or pnpm workspace around a folder. Throws when its list of packages cannot be read.
 * @manypkg/get-packages does not fit: it finds no npm workspace without a lock file.
 */
export function workspaceAround(start: string, searched = new Set<string>()): Workspace {
  let problem: FileProblem | undefined;
  for (const root of upFrom(start)) {
    for (const read of [pnpmListing, manifestListing]) {
      const listing = read(root);
      if (!listing) continue;
      const { file, globs } = listing;
      searched.add(file);
      const folders = foldersOf(root, checked(file, globs ?? []), searched);
      if (folders.length > 0) return { folders, problem };
      problem ??= listing.problem ?? { file, reason: 'lists no folder that has a package.json' };
      // pnpm keeps its settings in this file too, so one without `packages` does not end the search.
      if (globs !== undefined) return { folders, problem };
    }
  }
  return { folders: [], problem };
}

interface Listing {
  readonly file: string;
  readonly globs: unknown;
  readonly problem?: FileProblem;
}

function manifestListing(folder: string): Listing | undefined {
  const workspaces = hasManifest(folder) ? readManifest(folder).workspaces : undefined;
  const globs = isRecord(workspaces) ? workspaces.packages : workspaces;
  return globs === undefined ? undefined : { file: join(folder, 'package.json'), globs };
}

function pnpmListing(folder: string): Listing | undefined {
  const file = join(folder, 'pnpm-workspace.yaml');
  if (!isFile(file)) return undefined;
  const { parseDocument } = yaml();
  const { fields, problem } = readFields(file, 'YAML', (text) => {
    const document = parseDocument(text.replace(/\r\n?/g, '\n'), { merge: true });
    // An exclusion without quotes is an unknown tag, of which the library only warns.
    const [fault] = [
      ...document.errors,
      ...document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED'),
    ];
    if (fault) throw fault;
    return document.toJS();
  });
  if (problem && !problem.empty) throw invalidWorkspace(problem);
  return { file, globs: fields.packages ?? undefined, problem };
}

function checked(file: string, globs: unknown): string[] {
  if (Array.isArray(globs) && globs.every((glob) => typeof glob === 'string')) return globs;
  throw invalidWorkspace({ file, reason: 'does not give its packages as a list of patterns' });
}

function invalidWorkspace({ file, reason }: FileProblem): ScanwireError {
  const message = withHints(
    `The packages of the workspace are not known: ${file} ${reason}.`,
    file.endsWith('.yaml') &&
      'List them under "packages", and put a pattern that starts with "!" or "*" in quotes.',
  );
  return new ScanwireError('invalid-workspace', message, { file });
}

function foldersOf(root: string, globs: readonly string[], searched: Set<string>): string[] {
  const patterns = globs.map((glob) => parsePattern(glob, root));
  const excluded = exclusionOf(patterns.filter((pattern) => pattern.negated));
  const folders = patterns
    .filter((pattern) => !pattern.negated)
    .flatMap((pattern) => search(pattern, true, { excluded, searched }))
    .flatMap((match) => (match.folder && !isExcluded(match, excluded) ? match.real : []));
  for (const folder of folders) searched.add(join(folder, 'package.json'));
  return folders.filter(hasManifest);
}
