export { toTsyringe } from '../adapters/tsyringe/tsyringe.js';
export type { TsyringeTarget } from '../adapters/tsyringe/tsyringe.js';
