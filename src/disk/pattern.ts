export { parsePattern } from '../project/pattern.js';
