import type { Plugin } from 'vite';
import { requireOptions } from '../../model/arguments.js';
import { settingsOf } from '../options.js';
import type { PluginOptions } from '../options.js';
import { importerPlugin } from './importer-plugin.js';
import { outputPlugin } from './output-plugin.js';

/** The options of the Vite plugin, which also works without `wiring`. Paths are relative to Vite's root. */
export interface VitePluginOptions extends Omit<PluginOptions, 'wiring'> {
  /** The module that exports the scan. Without it, the plugin only makes disk scans work. */
  readonly wiring?: string;
}

/** Makes disk scans work in Vitest and in server-side modules, and keeps the file of a wiring module current. */
export function scanwire(options?: VitePluginOptions): { name: string }[] {
  const { wiring, out, compile = false } = requireOptions('scanwire', ['wiring', 'out', 'compile'], options);
  const plugins: Plugin[] = [importerPlugin()];
  if (wiring !== undefined || out !== undefined || compile !== false)
    plugins.push(outputPlugin(settingsOf(options)));
  return plugins;
}
