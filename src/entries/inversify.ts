export { toInversify } from '../adapters/inversify/inversify.js';
export type { InversifyTarget } from '../adapters/inversify/inversify.js';
