import { createRequire } from 'node:module';
import type FastGlob from 'fast-glob';
import type * as Minimatch from 'minimatch';
import type * as OxcResolver from 'oxc-resolver';

// Each takes milliseconds to load, and most scans need none. `require` also works where Jest forbids `import()`.
const load = createRequire(import.meta.url);

export function fastGlob(): typeof FastGlob {
  return load('fast-glob') as typeof FastGlob;
}

export function minimatch(): typeof Minimatch {
  return load('minimatch') as typeof Minimatch;
}

export function oxcResolver(): typeof OxcResolver {
  return load('oxc-resolver') as typeof OxcResolver;
}
