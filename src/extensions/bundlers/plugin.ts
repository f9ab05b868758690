import type { Plugin } from 'vite';
import { badArgument, requireOptions, requireText } from '../../model/arguments.js';
import { catalogPlugin } from './catalog-plugin.js';
import { importerPlugin } from './importer-plugin.js';

/** The options of the Vite plugin. Paths are relative to Vite's root. */
export interface VitePluginOptions {
  /** A module that default-exports a scan. Its catalog is kept current in development and in builds. */
  readonly wiring?: string;
  /** The catalog's file. The default for `src/wiring.ts` is `src/wiring.catalog.ts`. */
  readonly out?: string;
}

/** Makes disk scans work in Vitest and in server-side modules, and keeps the catalog of a wiring module current. */
export function scanwire(options?: VitePluginOptions): Plugin[] {
  const call = 'scanwire';
  const { wiring, out } = requireOptions(call, ['wiring', 'out'], options);
  if (wiring === undefined) {
    if (out !== undefined) throw badArgument(call, 'the option wiring together with out', wiring);
    return [importerPlugin()];
  }
  const beside = requireText(call, 'a path as wiring', wiring).replace(
    /(\.[cm]?[jt]s)x?$|$/,
    (_, extension = '.ts') => `.catalog${extension}`,
  );
  return [importerPlugin(), catalogPlugin(wiring, requireText(call, 'a path as out', out ?? beside))];
}
