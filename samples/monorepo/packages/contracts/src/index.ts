export * from './messaging.js';
export * from './messages.js';
export * from './log.js';
