export { missedNamesakes } from './lost-types.js';
