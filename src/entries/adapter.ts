export type {
  Adapter,
  AdapterOptions,
  AdapterTarget,
  Binding,
  Identifier,
  Need,
} from '../adapters/shared/adapter.js';
export { createTarget } from '../adapters/shared/target.js';
