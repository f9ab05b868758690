export { fastGlob } from '../project/libraries.js';
