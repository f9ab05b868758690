import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ScanwireError, show, withHints } from '../model/errors.js';
import type { SourceRequest } from '../model/source.js';
import type { Base } from './base.js';
import { idleChoices, idleExclusion, meantPackage } from './pattern-slips.js';
import { entryPointsOf, missingEntryPoint } from '../project/entry-points.js';
import { onlyExclusions } from './find-files.js';
import type { ModuleFile } from './find-files.js';
import { isNameGlob, nameMatcher } from '../project/globs.js';
import { packageAround, readManifest } from '../project/manifest.js';
import { isFolder, realPath } from '../project/files.js';
import { isInstalled, upFrom } from '../project/paths.js';
import type { SpecifierResolver } from '../project/specifier-resolver.js';
import { matchAt } from '../project/walk.js';
import { installedPackage } from '../project/packages.js';
import { workspaceAround } from '../project/workspaces.js';
import type { Workspace } from '../project/workspaces.js';

/** The entry points of the installed and workspace packages whose names match. */
export function findPackages(
  base: Base,
  request: SourceRequest,
  resolver: SpecifierResolver,
  warn: (warning: ScanwireError) => void,
): ModuleFile[] {
  const wanted = request.patterns.filter((pattern) => !pattern.startsWith('!'));
  if (wanted.length === 0) throw onlyExclusions('fromPackages', request.patterns);
  const exclusions = request.patterns.filter((each) => each.startsWith('!'));
  const unwanted = exclusions.map((each) => nameMatcher(each.slice(1)));
  const matched: string[] = [];
  const packages = new VisiblePackages(base.folder, base.searched);
  const own = packageAround(realPath(base.folder));
  const modules = new Map<string, ModuleFile>();
  for (const pattern of wanted) {
    const exact = !isNameGlob(pattern);
    const names = exact ? [pattern] : packages.names().filter(nameMatcher(pattern));
    matched.push(...names);
    const found = names.flatMap((name) => {
      const folder = unwanted.some((test) => test(name)) ? undefined : packages.folderOf(name);
      // `@shop/*` also fits the application that is scanning, whose entry point starts it.
      if (!folder || (!exact && realPath(folder) === own)) return [];
      const plugin = request.isolate ? matchAt(folder) : undefined;
      return modulesOf(name, folder, exact, base, resolver).map((module) => ({ ...module, plugin }));
    });
    if (found.length === 0 && !request.optional) throw noPackage(base, pattern, packages);
    for (const module of found) if (module.path !== base.caller) modules.set(module.path, module);
  }
  slipsIn(wanted, exclusions, matched, packages, request).forEach(warn);
  return [...modules.values()];
}

function slipsIn(
  wanted: readonly string[],
  exclusions: readonly string[],
  matched: readonly string[],
  packages: VisiblePackages,
  { optional }: SourceRequest,
): ScanwireError[] {
  const excludedBy = (text: string): string[] => matched.filter(nameMatcher(text.slice(1)));
  const excluded = new Set(exclusions.flatMap(excludedBy));
  const kept = matched.filter((name) => !excluded.has(name));
  const others = (): string[] => packages.names().filter((name) => !matched.includes(name));
  const findsMore = (respelt: string): boolean => others().some(nameMatcher(respelt));
  return [
    ...(optional ? [] : wanted).flatMap((pattern) =>
      idleChoices('fromPackages', pattern, () => matched, others, findsMore),
    ),
    ...exclusions.flatMap((text) => {
      const canMatch = wanted.some((pattern) => nameMatcher(pattern)(text.slice(1)));
      const meant = meantPackage(text, excludedBy(text), kept, canMatch);
      return meant ? idleExclusion('fromPackages', text, meant) : [];
    }),
  ];
}

function modulesOf(
  name: string,
  folder: string,
  exact: boolean,
  base: Base,
  resolver: SpecifierResolver,
): ModuleFile[] {
  base.searched.add(join(folder, 'package.json'));
  try {
    const manifest = readManifest(folder);
    const aliased = resolver.aliasedSource(name);
    const entryPoints = entryPointsOf(folder, manifest, resolver.formatFor(base.caller), {
      conditions: resolver.vite?.conditions,
      searched: base.searched,
    });
    if (entryPoints.length === 0 && aliased) return [{ path: aliased }];
    // A wildcard also meets packages that hold only configuration or types.
    if (entryPoints.length === 0 && exact) throw missingEntryPoint(folder, manifest);
    return entryPoints.map(({ subpath, path, types }) => {
      const specifier = name + subpath.slice(1);
      const source = subpath === '.' ? aliased : resolver.aliasedSource(specifier);
      return source
        ? { path: source }
        : {
            path,
            types: types ?? resolver.separateTypes(specifier, path),
            specifier: isInstalled(path) ? specifier : undefined,
          };
    });
  } catch (error) {
    if (!(error instanceof ScanwireError)) throw error;
    return [{ path: join(folder, 'package.json'), error }];
  }
}

/** The packages that can be seen from a folder. An installed one wins, as it does for an import. */
class VisiblePackages {
  workspace: Workspace | undefined;
  private byName: Map<string, string> | undefined;

  constructor(
    private readonly start: string,
    private readonly searched: Set<string>,
  ) {}

  folderOf(name: string): string | undefined {
    if (!/^(?:@[^/\\]+\/)?[^./\\][^/\\]*$/.test(name)) return undefined;
    return installedPackage(this.start, name) ?? this.workspacePackages().get(name);
  }

  names(): string[] {
    const installed = upFrom(this.start).flatMap((above) => {
      const modules = join(above, 'node_modules');
      return this.namesIn(modules).flatMap((name) =>
        name.startsWith('@') ? this.namesIn(join(modules, name)).map((inner) => `${name}/${inner}`) : name,
      );
    });
    return [...new Set([...installed, ...this.workspacePackages().keys()])].sort();
  }

  /** pnpm links only declared dependencies, so node_modules alone would miss a new feature package. */
  private workspacePackages(): Map<string, string> {
    this.workspace ??= workspaceAround(this.start, this.searched);
    return (this.byName ??= new Map(
      this.workspace.folders.flatMap((folder) => {
        const { name } = readManifest(folder);
        return typeof name === 'string' ? [[name, folder] as const] : [];
      }),
    ));
  }

  private namesIn(folder: string): string[] {
    if (!isFolder(folder)) return [];
    this.searched.add(folder);
    return readdirSync(folder).filter((name) => !name.startsWith('.'));
  }
}

function noPackage(base: Base, pattern: string, packages: VisiblePackages): ScanwireError {
  const start = pattern.startsWith('@') ? `${pattern.split('/')[0]}/` : pattern.slice(0, 3);
  const similar = packages
    .names()
    .filter((name) => name.startsWith(start))
    .slice(0, 10);
  const problem = packages.workspace?.problem;
  const message = withHints(
    `The pattern ${show(pattern)} found no package to scan, installed or in a workspace, from ${base.folder}.`,
    problem && `${problem.file} ${problem.reason}.`,
    similar.length > 0 && `Packages with similar names: ${similar.join(', ')}.`,
    /^[./]/.test(pattern) && 'fromPackages() takes package names. For a path, use from().',
    'If it may find nothing, pass { optional: true } as the last argument of fromPackages().',
  );
  return new ScanwireError('no-packages', message, { base: base.folder, pattern });
}
