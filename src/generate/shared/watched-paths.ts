import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { attempt, entryAt, isFolder, realPath, statOf } from '../../project/files.js';
import { isCode, isTestFile } from '../../project/module-names.js';
import { isInstalled } from '../../project/paths.js';
import { parsePattern } from '../../project/pattern.js';
import { search } from '../../project/walk.js';
import type { StandIns } from './stand-ins.js';

/** What a generated file depends on. Paths are absolute. */
export interface WatchedPaths {
  /** The folders that were listed. Only the names in them count, and nothing further down. */
  readonly folders: readonly string[];
  /** The files that were read or run. */
  readonly files: readonly string[];
  /** The paths that were looked for, and are not there. */
  readonly missing: readonly string[];
}

/** All that the scans observed and all that ran. A folder among `more` stands for those beneath it too. */
export function watchedPaths(standIns: StandIns, out: string, more: readonly string[] = []): WatchedPaths {
  const { scans, files, running, loadedFiles } = standIns;
  const observed = [...scans.flatMap((scan) => scan.observed()), ...running.files, ...loadedFiles];
  const watched = mergePaths(
    { folders: [], files, missing: [] },
    byKind([...observed, ...more]),
    ...more.map((path) => ({ ...allBeneath(path), files: [] })),
  );
  // An installed package changes only together with its package.json.
  const mayChange = (file: string): boolean =>
    file !== out && (!isInstalled(file) || basename(file) === 'package.json');
  return {
    ...watched,
    files: watched.files.filter(mayChange),
    missing: watched.missing.filter((path) => path !== out),
  };
}

/** Sorts paths by what is there now. */
export function byKind(paths: readonly string[]): WatchedPaths {
  const watched = { folders: [] as string[], files: [] as string[], missing: [] as string[] };
  for (const path of new Set(paths)) {
    const stats = statOf(path);
    watched[!stats ? 'missing' : stats.isDirectory() ? 'folders' : 'files'].push(path);
  }
  return watched;
}

export function mergePaths(...all: readonly WatchedPaths[]): WatchedPaths {
  const union = (kind: keyof WatchedPaths): string[] =>
    [...new Set(all.flatMap((each) => each[kind]))].sort();
  return { folders: union('folders'), files: union('files'), missing: union('missing') };
}

export function pathsIn({ folders, files, missing }: WatchedPaths): string[] {
  return [...folders, ...files, ...missing];
}

/** The folders and source files that a scan of this folder would meet. Only itself, if that scan would fail. */
export function allBeneath(folder: string): WatchedPaths {
  const found = attempt(() => search(parsePattern('**', folder), false)) ?? [];
  return byKind([
    folder,
    ...found.flatMap((each) => (each.folder || mayBeLoaded(each.name) ? each.path : [])),
  ]);
}

/** Whether a new file of this name could be scanned or imported. */
export function mayBeLoaded(name: string): boolean {
  return (isCode(name) || name.endsWith('.json')) && !isTestFile(name);
}

/** The paths of the sources, folders and links in a folder, except the generated file. */
function listingOf(folder: string, out: string): string[] {
  return (attempt(() => readdirSync(folder, { withFileTypes: true })) ?? [])
    .filter((entry) => !entry.isFile() || mayBeLoaded(entry.name))
    .map((entry) => join(folder, entry.name))
    .filter((path) => path !== out)
    .sort();
}

/** A text that differs once any of the paths has changed, or a link among them leads elsewhere. */
export function stateOf({ folders, files, missing }: WatchedPaths, out: string): string {
  return JSON.stringify([
    folders.map((folder) => [realPath(folder), isFolder(folder), listingOf(folder, out)]),
    files.map((file) => file !== out && entryAt(file)?.stamp),
    missing.filter(statOf),
  ]);
}

/** File times come from a coarser clock than `Date.now()`. */
const CLOCK_SLACK_MS = 20;

/** Whether the paths may have changed after a run that began at `start` had looked at them. */
export function changedSince(start: number, { folders, files, missing }: WatchedPaths, out: string): boolean {
  // A time in the future, as an archive may leave, would otherwise count in every run.
  const isRecent = (time: number): boolean =>
    time >= start - CLOCK_SLACK_MS && time <= Date.now() + CLOCK_SLACK_MS;
  const isNew = (path: string): boolean => isRecent(statOf(path)?.birthtimeMs ?? 0);
  return (
    missing.some(statOf) ||
    files.map(entryAt).some((entry) => !entry || isRecent(entry.changed)) ||
    folders.some((folder) => listingOf(folder, out).some(isNew))
  );
}
