import { loadEvents } from './events.js';
import type { TypeChecks } from './load-groups.js';
import { lostTypesOfRule } from './lost-types.js';
import { recognise } from './recognition.js';

/**
 * What a scan does only while it reads types from the disk. For a catalog that was when it was written, so these
 * come with the disk's code, and no bundle holds them.
 */
export const typeChecks: TypeChecks = { recognise, loadEvents, lostTypesOfRule };
