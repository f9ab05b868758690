// By name too, for config files that use require().
export { scanwire, scanwire as default } from '../bundlers/webpack.js';
export type { PluginOptions } from '../bundlers/options.js';
