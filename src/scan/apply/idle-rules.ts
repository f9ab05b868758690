export { shadowedRule } from './shadowed-rules.js';

export function servesNothing(_proposals: unknown): undefined {}
