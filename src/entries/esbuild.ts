// By name too, for config files that use require().
export { scanwire, scanwire as default } from '../bundlers/esbuild.js';
export type { PluginOptions } from '../bundlers/options.js';
