export { isWithin, prefixOf, relativeTo, upFrom } from './paths.js';
export { isFile, isFolder, nearestFolder, realPath, statOf } from './files.js';
