export * from './order-store.js';
export * from './place-order-handler.js';
