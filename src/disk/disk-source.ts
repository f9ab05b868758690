import { ScanwireError } from '../model/errors.js';
import { GENERATION } from '../model/recorded-calls.js';
import type { ClassSource, DiskSettings, FoundModule, SourceRequest } from '../model/source.js';
import { createReader } from '../reader/create-reader.js';
import { attempt } from '../project/files.js';
import { locateBase } from './base.js';
import { FileFinder } from './find-files.js';
import type { ModuleFile } from './find-files.js';
import { findPackages } from './find-packages.js';
import { findPlugins } from './find-plugins.js';
import { OWN_FORMAT } from './module-system.js';
import { relativeTo } from '../project/paths.js';
import { SHARED_IMPORTER } from './shared-globals.js';
import type { Generation, SharedImporter } from './shared-globals.js';
import { modulePathOf } from '../project/walk.js';
import { SpecifierResolver } from '../project/specifier-resolver.js';
import { ValueLoader } from './value-loader.js';

/**
 * The source that finds, reads and imports files. Each run of a scan opens its own. Knowing all its `requests`,
 * which it must then be given in that order, lets it start from a snapshot.
 */
export function openDisk(settings: DiskSettings, requests: readonly SourceRequest[] = []): ClassSource {
  const base = locateBase(settings);
  const globals = globalThis as {
    [SHARED_IMPORTER]?: SharedImporter;
    [GENERATION]?: { getStore(): Generation | undefined };
  };
  const generation = globals[GENERATION]?.getStore();
  const shared = generation?.import ?? globals[SHARED_IMPORTER];
  const resolver = new SpecifierResolver(base, OWN_FORMAT, shared);
  const values = new ValueLoader(base, resolver, settings, shared, generation);

  const warningsOf = new Map<SourceRequest, ScanwireError[]>();
  // A request that fails is left for `find` to report.
  const found = attempt(() => new Map(requests.map((request) => [request, filesFor(request)])));
  const files = requests.flatMap((request) => found?.get(request) ?? []);
  const reads = files
    .filter((file) => !file.error)
    .map(({ path, types }): [string, string?] => (types ? [path, types] : [path]));
  const ahead = reads.length > 0 && !generation ? { name: JSON.stringify(requests), reads } : undefined;
  const reader = createReader({
    base: base.folder,
    cache: settings.cache,
    search: base,
    ahead,
    aliases: shared && (shared.aliases ?? []),
  });
  const paths = files.map((file) => file.path);
  const observed = (): string[] => [...base.searched, ...reader.observedPaths()];
  generation?.opened({ base: base.folder, requests, files: paths, store: reader.store, observed });

  function filesFor(request: SourceRequest): ModuleFile[] {
    const warnings: ScanwireError[] = [];
    warningsOf.set(request, warnings);
    const warn = (warning: ScanwireError): void => void warnings.push(warning);
    if (request.kind === 'packages') return findPackages(base, request, resolver, warn);
    const finder = new FileFinder(base, request, warn);
    return request.isolate ? findPlugins(finder, OWN_FORMAT) : finder.modules();
  }

  function read({ path, types, specifier, plugin: match, error, warning }: ModuleFile): FoundModule {
    const file = relativeTo(base.folder, path);
    const plugin = match && relativeTo(base.folder, match.path);
    if (error) return { file, plugin, classes: [], error };
    try {
      const { classes, typeNames, open } = reader.read(path, types);
      const pluginPath = match && modulePathOf(match);
      if (pluginPath) values.addPlugin(pluginPath, classes);
      if (specifier) values.addEntryPoint(path, specifier);
      return {
        file,
        plugin,
        classes,
        typeNames,
        warning,
        discover: open ? () => values.discover(path, classes, pluginPath) : undefined,
      };
    } catch (thrown) {
      if (!(thrown instanceof ScanwireError)) throw thrown;
      return { file, plugin, classes: [], error: thrown };
    }
  }

  return {
    find(request) {
      const modules = (found?.get(request) ?? filesFor(request)).map(read);
      for (const warning of warningsOf.get(request)!) settings.onWarning?.(warning);
      return modules;
    },
    load: (declaration) => values.load(declaration),
    close() {
      values.close();
      reader.save();
    },
  };
}
