// By name too, for config files that use require().
export { scanwire, scanwire as default } from '../extensions/bundlers/esbuild.js';
export type { PluginOptions } from '../extensions/bundlers/options.js';
