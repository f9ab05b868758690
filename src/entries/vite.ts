export { scanwire as default } from '../extensions/bundlers/plugin.js';
export type { VitePluginOptions } from '../extensions/bundlers/plugin.js';
