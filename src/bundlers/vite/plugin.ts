import type { Plugin } from 'vite';
import { requireOptions } from '../../model/arguments.js';
import { settingsOf } from '../options.js';
import type { PluginOptions } from '../options.js';
import { importerPlugin } from './importer-plugin.js';
import { outputPlugin } from './output-plugin.js';

/** Without `wiring`, the Vite plugin only makes disk scans work. Paths are relative to Vite's root. */
export type VitePluginOptions = Partial<PluginOptions>;

/** Makes disk scans work in Vitest and in server-side modules, and keeps the file of a wiring module current. */
export function scanwire(options?: VitePluginOptions): { name: string }[] {
  const { wiring, out, compile = false } = requireOptions('scanwire', ['wiring', 'out', 'compile'], options);
  const plugins: Plugin[] = [importerPlugin()];
  if (wiring !== undefined || out !== undefined || compile !== false)
    plugins.push(outputPlugin(settingsOf(options)));
  return plugins;
}
