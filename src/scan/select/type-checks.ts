import { loadEvents } from './events.js';
import { lostTypesOfRule } from './lost-types.js';

/**
 * What a scan does only while it reads types from the disk. For a catalog that was when it was written, so these
 * come with the disk's code, and no bundle holds them.
 */
export const typeChecks = { loadEvents, lostTypesOfRule };

export type TypeChecks = typeof typeChecks;
