export { dependencyFolders, requireDependency } from '../project/libraries.js';
