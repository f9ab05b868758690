export * from './reorder-handler.js';
export * from './reserve-stock-handler.js';
export * from './stock-store.js';
