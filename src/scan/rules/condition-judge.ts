export type { ConditionJudge } from './conditions.js';
