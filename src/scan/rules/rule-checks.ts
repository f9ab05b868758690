/**
 * The checks for slips in how rules are written, filled in by the platform. Selecting and applying each declare the
 * part that they need. A production bundle for a browser or a worker goes without, and relies on `generate` and `check`.
 */
export const ruleChecks: object = {};
