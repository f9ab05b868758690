import { sep } from 'node:path';
import { nearestFolder, statOf } from '../../project/files.js';
import { isInstalled, isWithin } from '../../project/paths.js';
import { parsePattern } from '../../project/pattern.js';
import type { StandIns } from './stand-ins.js';

/** The folders where a new file may appear, and each file outside them that was read or run. */
export function watchedPaths(standIns: StandIns, out: string, more: readonly string[] = []): string[] {
  const { scans, running, loadedFiles } = standIns;
  const folders = scans.flatMap(({ base, requests }) =>
    requests
      .flatMap((request) => (request.kind === 'files' ? request.patterns : []))
      .map((text) => parsePattern(text, base))
      .filter((pattern) => !pattern.negated)
      .map((pattern) => nearestFolder(pattern.root)),
  );
  const files = scans.flatMap((scan) => [...scan.files, ...scan.observed()]);
  const roots = new Set(folders);
  return [...new Set([...folders, ...files, ...running.files, ...loadedFiles, ...more])]
    .filter((path) => path !== out && !isInstalled(path + sep) && statOf(path))
    .filter((path) => ![...roots].some((root) => root !== path && isWithin(root, path)))
    .sort();
}
