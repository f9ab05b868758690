export { scanwire as default } from '../vite/plugin.js';
export type { VitePluginOptions } from '../vite/plugin.js';
