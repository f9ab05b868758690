export * from './receipt-handler.js';
export * from './warehouse-handler.js';
export * from './watcher-handler.js';
