export type {
  Adapter,
  AdapterOptions,
  AdapterTarget,
  Binding,
  Identifier,
  Need,
} from '../adapters/shared/host/adapter.js';
export { createTarget } from '../adapters/shared/target/create-target.js';
