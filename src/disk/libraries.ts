import type FastGlob from 'fast-glob';
import type * as Minimatch from 'minimatch';
import type * as OxcResolver from 'oxc-resolver';
import { requireDependency } from '../reader/native.js';

// Each takes milliseconds to load, and most scans need none.

export function fastGlob(): typeof FastGlob {
  return requireDependency('fast-glob');
}

export function minimatch(): typeof Minimatch {
  return requireDependency('minimatch');
}

export function oxcResolver(): typeof OxcResolver {
  return requireDependency('oxc-resolver');
}
