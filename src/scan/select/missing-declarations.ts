export { missingDeclarations, needsTypesOf } from './lost-types.js';
