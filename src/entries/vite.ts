export { scanwire as default } from '../extensions/bundlers/vite/plugin.js';
export type { VitePluginOptions } from '../extensions/bundlers/vite/plugin.js';
