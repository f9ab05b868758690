import { platformDisk } from './load-disk/platform-disk.js';
import {
  badArgument,
  requireFunction,
  requireObject,
  requireOptions,
  requireText,
} from './model/arguments.js';
import type { ScanContext } from './model/condition.js';
import type { ClassSource, DiskSettings, Importer } from './model/source.js';
import { requireWarningHandler } from './model/warnings.js';
import type { WarningHandler } from './model/warnings.js';
import { Chain, requestsOf } from './scan/internal.js';
import type { ScanPlan, ScanStart } from './scan/internal.js';
import { openCatalog } from './stored/open-catalog.js';

/** The second argument of `scan()`. */
export interface ScanOptions {
  /** Loads a module from its file URL, in place of the runtime's own importing. */
  readonly import?: Importer;
  /** `false` turns the cache of type facts off, and a folder path moves it. */
  readonly cache?: boolean | string;
  /** The active profiles, for conditions and modules. A condition on a profile needs this, if only as `[]`. */
  readonly profiles?: string | readonly string[];
  /** The configuration, for conditions and modules. Conditions also read what `addConfiguration` was given. */
  readonly config?: object;
  /** What to do with each warning of the scan. By default one about the wiring is thrown. */
  readonly onWarning?: WarningHandler;
}

const OPTIONS = ['import', 'cache', 'profiles', 'config', 'onWarning'] as const;

/** `import.meta`, `__filename`, a file URL or a folder path. */
export type ScanBase = string | { readonly href: string } | { readonly url?: string } | ImportMeta;

/** Starts a scan. Patterns are relative to `base`: the folder of `import.meta`, or by default the working directory. */
export function scan(base?: ScanBase, options?: ScanOptions): ScanStart {
  const { import: importer, cache, profiles, config, onWarning } = requireOptions('scan', OPTIONS, options);
  if (importer !== undefined) requireFunction('scan', importer);
  if (cache !== undefined && typeof cache !== 'boolean')
    requireText('scan', 'a boolean or a folder as cache', cache);
  return new Chain({
    settings: { ...placeOf(base), import: importer, cache },
    context: {
      profiles:
        profiles === undefined
          ? profiles
          : [profiles].flat().map((name) => requireText('scan', 'profile names', name)),
      config:
        config === undefined
          ? config
          : requireObject('scan', 'an object as config', config as ScanContext['config']),
    },
    onWarning: requireWarningHandler('scan', onWarning),
    groups: [],
    openSource,
  });
}

function placeOf(base: ScanBase | undefined): DiskSettings {
  if (base === undefined) return {};
  const wanted = 'import.meta, a file URL or a folder path';
  if (typeof base === 'string') return { base: requireText('scan', wanted, base) };
  const { href, url } = requireObject('scan', wanted, base) as { href?: string; url?: string };
  const option = OPTIONS.find((name) => name in base);
  if (option) throw badArgument('scan', wanted, base, 'Options are the second argument.');
  // A bundler leaves import.meta empty, which is fine until the disk is needed.
  return href ? { base: href } : { caller: url ?? '' };
}

function openSource({ catalog, settings, groups }: ScanPlan): ClassSource | Promise<ClassSource> {
  return catalog ? openCatalog(catalog, groups) : platformDisk.open(settings, groups.flatMap(requestsOf));
}
