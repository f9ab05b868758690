export { toInversify } from '../adapters/inversify/inversify.js';
