export { shadowWarning } from '../apply/shadowed-rules.js';
export type { Loss } from '../apply/shadowed-rules.js';
