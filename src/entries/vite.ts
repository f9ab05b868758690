export { scanwire as default } from '../bundlers/vite/plugin.js';
export type { VitePluginOptions } from '../bundlers/vite/plugin.js';
