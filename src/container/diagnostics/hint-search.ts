import type { dataClassHint } from './data-classes.js';
import type { missingHints } from './missing-hints.js';

/** The searches through all registrations and skipped classes that explain an error. They never decide whether there is one. */
interface HintSearch {
  missingHints: typeof missingHints;
  dataClassHint: typeof dataClassHint;
}

/** Filled in by the platform. A bundle for a browser or a worker goes without the searches. */
export const hintSearch: HintSearch = {
  missingHints: () => ['This bundle does not search for the cause. "npx scanwire check" does.'],
  dataClassHint: () => false,
};
