export { RuleMatcher as Judging } from './rule-matcher.js';
