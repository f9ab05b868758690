import { join } from 'node:path';
import { ScanwireError } from '../model/errors.js';
import { entryPointsOf, missingEntryPoint } from '../project/entry-points.js';
import { outermost } from './find-files.js';
import type { FileFinder, ModuleFile } from './find-files.js';
import { hasManifest, readManifest } from '../project/manifest.js';
import type { Format } from '../project/node-flags.js';
import { modulePathOf } from '../project/walk.js';
import type { Match } from '../project/walk.js';

/** The modules of each file or folder that the patterns match. What is wrong with one stays with that one. */
export function findPlugins(finder: FileFinder, format: Format): ModuleFile[] {
  const plugins = outermost(finder.distinct(finder.matches(true)));
  const modules = plugins.flatMap((plugin) =>
    modulesOf(plugin, finder, format).map((module) => ({ ...module, plugin })),
  );
  return finder.withWarnings(modules);
}

function modulesOf(plugin: Match, finder: FileFinder, format: Format): ModuleFile[] {
  const path = modulePathOf(plugin);
  if (!plugin.folder) return [{ path }];
  const manifestFile = join(path, 'package.json');
  const { searched } = finder.base;
  searched.add(manifestFile);
  const isPackage = hasManifest(path);
  try {
    if (!isPackage) return finder.beneath(plugin).map((entry) => ({ path: modulePathOf(entry) }));
    const manifest = readManifest(path);
    const entryPoints = entryPointsOf(path, manifest, format, { mainOnly: true, searched });
    if (entryPoints.length === 0) throw missingEntryPoint(path, manifest);
    return entryPoints.map(({ path, types }) => ({ path, types }));
  } catch (error) {
    if (!(error instanceof ScanwireError)) throw error;
    return [{ path: isPackage ? manifestFile : path, error }];
  }
}
