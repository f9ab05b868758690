export { toNestModule } from '../adapters/nest/nest.js';
export type { NestModuleOptions, ScannedModule } from '../adapters/nest/nest.js';
