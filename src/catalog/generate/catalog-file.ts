export { locateOutput as locateCatalog } from './generated-file.js';
