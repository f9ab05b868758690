import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ScanwireError, show, withHints } from '../model/errors.js';
import type { SourceRequest } from '../model/source.js';
import type { Base } from './base.js';
import { entryPointsOf, missingEntryPoint } from '../project/entry-points.js';
import { onlyExclusions } from './find-files.js';
import type { ModuleFile } from './find-files.js';
import { minimatch } from '../project/libraries.js';
import { packageAround, readManifest } from '../project/manifest.js';
import { isFolder } from '../project/files.js';
import { upFrom } from '../project/paths.js';
import type { SpecifierResolver } from '../project/specifier-resolver.js';
import { matchAt } from '../project/walk.js';
import { installedPackage } from '../project/packages.js';
import { workspaceFolders } from '../project/workspaces.js';

export { installedPackage };

/** The entry points of the installed and workspace packages whose names match. */
export function findPackages(base: Base, request: SourceRequest, resolver: SpecifierResolver): ModuleFile[] {
  const wanted = request.patterns.filter((pattern) => !pattern.startsWith('!'));
  if (wanted.length === 0) throw onlyExclusions('fromPackages', request.patterns);
  const unwanted = request.patterns
    .filter((each) => each.startsWith('!'))
    .map((each) => matcher(each.slice(1)));
  const packages = new Packages(base.folder);
  const own = packageAround(base.folder);
  const modules = new Map<string, ModuleFile>();
  for (const pattern of wanted) {
    const exact = !isWildcard(pattern);
    const names = exact ? [pattern] : packages.names().filter(matcher(pattern));
    const found = names.flatMap((name) => {
      const folder = unwanted.some((test) => test(name)) ? undefined : packages.folderOf(name);
      // `@shop/*` also fits the application that is scanning, whose entry point starts it.
      if (!folder || (!exact && folder === own)) return [];
      const plugin = request.isolate ? matchAt(folder) : undefined;
      return modulesOf(name, folder, exact, base, resolver).map((module) => ({ ...module, plugin }));
    });
    if (found.length === 0 && !request.optional) throw noPackage(base, pattern, packages.names());
    for (const module of found) if (module.path !== base.caller) modules.set(module.path, module);
  }
  return [...modules.values()];
}

function modulesOf(
  name: string,
  folder: string,
  exact: boolean,
  base: Base,
  resolver: SpecifierResolver,
): ModuleFile[] {
  try {
    const manifest = readManifest(folder);
    const aliased = resolver.aliasedSource(name);
    const entryPoints = entryPointsOf(folder, manifest, resolver.formatFor(base.caller));
    if (entryPoints.length === 0 && aliased) return [{ path: aliased }];
    // A wildcard also meets packages that hold only configuration or types.
    if (entryPoints.length === 0 && exact) throw missingEntryPoint(folder, manifest);
    return entryPoints.map(({ subpath, path, types }) => {
      const specifier = name + subpath.slice(1);
      const source = subpath === '.' ? aliased : resolver.aliasedSource(specifier);
      return source ? { path: source } : { path, types: types ?? resolver.separateTypes(specifier, path) };
    });
  } catch (error) {
    if (!(error instanceof ScanwireError)) throw error;
    return [{ path: join(folder, 'package.json'), error }];
  }
}

/** The packages that can be seen from a folder. An installed one wins, as it does for an import. */
class Packages {
  private workspace: Map<string, string> | undefined;

  constructor(private readonly start: string) {}

  folderOf(name: string): string | undefined {
    if (!/^(?:@[^/\\]+\/)?[^./\\][^/\\]*$/.test(name)) return undefined;
    return installedPackage(this.start, name) ?? this.workspacePackages().get(name);
  }

  names(): string[] {
    const installed = upFrom(this.start).flatMap((above) => {
      const modules = join(above, 'node_modules');
      return namesIn(modules).flatMap((name) =>
        name.startsWith('@') ? namesIn(join(modules, name)).map((inner) => `${name}/${inner}`) : name,
      );
    });
    return [...new Set([...installed, ...this.workspacePackages().keys()])].sort();
  }

  /** pnpm links only declared dependencies, so node_modules alone would miss a new feature package. */
  private workspacePackages(): Map<string, string> {
    return (this.workspace ??= new Map(
      workspaceFolders(this.start).flatMap((folder) => {
        const { name } = readManifest(folder);
        return typeof name === 'string' ? [[name, folder] as const] : [];
      }),
    ));
  }
}

function namesIn(folder: string): string[] {
  return isFolder(folder) ? readdirSync(folder).filter((name) => !name.startsWith('.')) : [];
}

function isWildcard(pattern: string): boolean {
  return /[*?[{(]/.test(pattern);
}

function matcher(pattern: string): (name: string) => boolean {
  if (!isWildcard(pattern)) return (name) => name === pattern;
  const glob = new (minimatch().Minimatch)(pattern);
  return (name) => glob.match(name);
}

function noPackage(base: Base, pattern: string, known: readonly string[]): ScanwireError {
  const start = pattern.startsWith('@') ? `${pattern.split('/')[0]}/` : pattern.slice(0, 3);
  const similar = known.filter((name) => name.startsWith(start)).slice(0, 10);
  const message = withHints(
    `The pattern ${show(pattern)} found no package to scan, installed or in a workspace, from ${base.folder}.`,
    similar.length > 0 && `Packages with similar names: ${similar.join(', ')}.`,
    /^[./]/.test(pattern) && 'fromPackages() takes package names. For a path, use from().',
    'If it may find nothing, pass { optional: true } as the last argument of fromPackages().',
  );
  return new ScanwireError('no-packages', message, { base: base.folder, pattern });
}
