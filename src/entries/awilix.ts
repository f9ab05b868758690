export { toAwilix } from '../adapters/awilix/awilix.js';
export type { AwilixOptions, AwilixTarget } from '../adapters/awilix/awilix.js';
export type { AwilixNaming } from '../adapters/awilix/names.js';
