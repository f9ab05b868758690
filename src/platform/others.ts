// Takes the place of node.ts in bundles for browsers and workers. They have no disk, some of them refuse any
// computed import, and all of them pay for each byte.
import { addChecks } from './checks.js';

try {
  // Bundlers put the mode in this very expression's place, and so drop the checks from a production build.
  if (process.env.NODE_ENV !== 'production') addChecks();
} catch {
  // One that does not has left the checks in, and there is no `process`.
  addChecks();
}
