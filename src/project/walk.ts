import { readdirSync, statSync } from 'node:fs';
import type { Dirent } from 'node:fs';
import { basename, relative, resolve } from 'node:path';
import { ScanwireError, messageOf, withHints } from '../model/errors.js';
import { simpleGlob, withExtensions } from './globs.js';
import { fastGlob } from './libraries.js';
import { isTestFolder, CODE_ENDING } from './module-names.js';
import { isWithin, prefixOf } from './paths.js';
import { realPath, statOf } from './files.js';
import { preservesSymlinks, requireReadable } from './node-flags.js';
import { namedBy } from './pattern.js';
import type { Exclusion, Pattern } from './pattern.js';

/** The most files and folders that one pattern may list. */
export const ENTRY_LIMIT = 200_000;

/** A dot at the start of a name, or of one of the choices for it. */
const NAMES_HIDDEN = /(?:^|\/)(?:[@+?*]?[{(]+(?:[^})]*[,|])?)?\\?\./;

/** A file or folder on disk. */
export interface Match {
  readonly name: string;
  /** The absolute path that reached it, perhaps through links. */
  readonly path: string;
  readonly real: string;
  readonly folder: boolean;
}

export function matchAt(path: string): Match | undefined {
  const stats = statOf(path);
  if (!stats?.isFile() && !stats?.isDirectory()) return undefined;
  return { name: basename(path), path, real: realPath(path), folder: stats.isDirectory() };
}

/** The path by which Node knows a module that was found, or the modules in a folder. */
export function modulePathOf({ path, real }: Match): string {
  return preservesSymlinks() ? path : real;
}

export interface WalkOptions {
  readonly excluded?: Exclusion;
  /** Gets the path where a search starts, and each folder that it lists. */
  readonly searched?: Set<string>;
}

/** The files and folders that a pattern matches. A plain folder path means all beneath it, unless `whole`. */
export function search({ root, glob, lead }: Pattern, whole: boolean, options: WalkOptions = {}): Match[] {
  options.searched?.add(root);
  const starts = (glob ? [root] : namedBy(root)).flatMap((path) => matchAt(path) ?? []);
  return starts.flatMap((start) => {
    if (options.excluded?.(start.path, start.real, start.folder)) return [];
    if (!glob && (whole || !start.folder)) return [start];
    return start.folder ? new Walk(start, glob || '**', options).matches(lead) : [];
  });
}

/** For a plugin or a package: `!old-*` leaves the folder `old-pay` out as a match, though a search still enters it. */
export function isExcluded({ path, real }: Match, excluded: Exclusion | undefined): boolean {
  return excluded?.(path, real, false) ?? false;
}

/** One search beneath a folder. It never lists an excluded folder, a test folder or an unnamed `node_modules`. */
export class Walk {
  private readonly followedLinks = new Set<string>();
  private readonly entersNodeModules: boolean;
  private listed = 0;

  constructor(
    private readonly root: Match,
    private readonly glob: string,
    private readonly options: WalkOptions = {},
  ) {
    this.entersNodeModules = glob.includes('node_modules');
  }

  /** The files and folders that match. `lead` is that of the glob's pattern. */
  matches(lead: Pattern['lead'] = ''): Match[] {
    const globs = withExtensions(this.glob);
    const simple = globs.flatMap((glob) => simpleGlob(glob) ?? []);
    if (simple.length < globs.length) return this.matchesByLibrary(globs, lead);
    const { deep } = simple[0]!;
    const found: Match[] = [];
    const folders = [this.root];
    for (const folder of folders) {
      for (const entry of this.list(folder)) {
        if (entry.name.startsWith('.')) continue;
        if (deep && entry.folder) folders.push(entry);
        if (simple.some((each) => each.matches(entry.name))) found.push(entry);
      }
    }
    return found;
  }

  /**
   * fast-glob reads folders through `list`. By itself it follows a loop of links until the system stops it, and gives
   * one file dozens of times. tinyglobby does not finish on such a loop.
   */
  private matchesByLibrary(globs: readonly string[], lead: string): Match[] {
    const cwd = this.root.path;
    const onDisk = (path: string): string => resolve(cwd, relative(resolve(cwd, lead), resolve(cwd, path)));
    const known = new Map<string, Match>();
    const lookUp = (path: string): Match | undefined => known.get(path) ?? this.reach(path);
    // A hidden name needs a dot in the glob, though `!(a)` alone would let it through.
    const isVisible = ({ name }: Match): boolean => !name.startsWith('.') || NAMES_HIDDEN.test(this.glob);
    const readFolder = (path: string): Dirent[] => {
      const folder = lookUp(onDisk(path));
      const entries = folder?.folder ? this.list(folder).filter(isVisible) : [];
      for (const entry of entries) known.set(entry.path, entry);
      return entries.map(toDirent);
    };
    const fs = { readdirSync: readFolder, lstatSync: (path: string) => statSync(onDisk(path)) } as never;
    // A leading `!(…)` would be read as an exclusion.
    const patterns = globs.map((glob) => (lead + glob).replace(/^!\(/, './!('));
    const paths = fastGlob().sync(patterns, { cwd, fs, onlyFiles: false });
    return paths.flatMap((path) => lookUp(onDisk(path)) ?? []);
  }

  /** A path that fast-glob got from braces, as in `{a,b}/**`, and not from listing its parent. */
  private reach(path: string): Match | undefined {
    if (path === this.root.path) return this.root;
    const entry = matchAt(path);
    return entry && !this.options.excluded?.(entry.path, entry.real, entry.folder) ? entry : undefined;
  }

  private list(parent: Match): Match[] {
    const prefix = prefixOf(parent.path);
    const realPrefix = prefixOf(parent.real);
    const entries: Match[] = [];
    for (const dirent of this.read(parent.path)) {
      const { name } = dirent;
      if (isTestFolder(name) || (name === 'node_modules' && !this.entersNodeModules)) continue;
      const folder = dirent.isDirectory();
      const entry =
        folder || dirent.isFile()
          ? { name, path: prefix + name, real: realPrefix + name, folder }
          : this.follow(prefix + name, realPrefix + name);
      if (entry && !this.options.excluded?.(entry.path, entry.real, entry.folder)) entries.push(entry);
    }
    return entries;
  }

  /** A link to a folder is followed once, and never upwards, which would pull in all that lies around it. */
  private follow(path: string, link: string): Match | undefined {
    const target = matchAt(path);
    if (!target?.folder) return target;
    const upwards = isWithin(target.real, link) || isWithin(target.real, this.root.real);
    if (upwards || this.followedLinks.has(link)) return undefined;
    this.followedLinks.add(link);
    return target;
  }

  private read(folder: string): Dirent[] {
    this.options.searched?.add(folder);
    let dirents: Dirent[];
    try {
      dirents = readdirSync(folder, { withFileTypes: true });
    } catch (cause) {
      requireReadable(folder);
      const message = withHints(
        `The folder ${folder} could not be listed: ${messageOf(cause)}`,
        'If it holds nothing to scan, exclude it with a "!" pattern.',
      );
      throw new ScanwireError('folder-unreadable', message, { folder, cause });
    }
    this.listed += dirents.length;
    // Not every system lists a folder in order, and the order of imports follows from this one.
    if (this.listed <= ENTRY_LIMIT) return inOrder(dirents);
    const message = withHints(
      `There are more than ${ENTRY_LIMIT.toLocaleString('en')} files and folders beneath ${this.root.path}, which is the limit for one pattern.`,
      'Name the folders that hold your classes, or exclude the others with "!" patterns.',
    );
    throw new ScanwireError('too-many-files', message, { folder: this.root.path, limit: ENTRY_LIMIT });
  }
}

/** Most of the files in a build, and nothing that a search could want. */
const NEVER_RUNS = /\.(?:d\.[cm]?ts|[jt]s\.map)$/;

/** By name without the extension, so that a build is in the order of its sources. A file comes before its folder. */
function inOrder(dirents: readonly Dirent[]): Dirent[] {
  const byKey = new Map<string, Dirent>();
  for (const dirent of dirents) {
    const { name } = dirent;
    if (dirent.isDirectory()) byKey.set(`${name}/`, dirent);
    else if (!NEVER_RUNS.test(name)) byKey.set(name.replace(CODE_ENDING, '\0$&'), dirent);
  }
  return [...byKey.keys()].sort().map((key) => byKey.get(key)!);
}

function toDirent({ name, folder }: Match): Dirent {
  return { name, isFile: () => !folder, isDirectory: () => folder, isSymbolicLink: () => false } as Dirent;
}
