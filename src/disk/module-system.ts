import { isNativeError } from 'node:util/types';
import { hasRequireHooks, nodeFlags } from '../project/node-flags.js';
import type { Format } from '../project/node-flags.js';
import { NODE_IMPORTS } from './native-import.js';

/** How the application loaded scanwire, and so how it loads its own files. */
export const OWN_FORMAT: Format =
  typeof SCANWIRE_FORMAT !== 'undefined' && SCANWIRE_FORMAT === 'cjs' ? 'require' : 'import';

/**
 * Whether imports may pass through the hooks of `module.register`. Those run in a thread of their own, so the error
 * of a failed `import.meta.resolve` then arrives as a copy, which only looks like an error.
 */
export function hasImportHooks(): boolean {
  if (typeof SCANWIRE_FORMAT !== 'undefined' && SCANWIRE_FORMAT === 'cjs')
    return nodeFlags().some((flag) => /^--(?:import|loader|experimental-loader)$/.test(flag));
  try {
    import.meta.resolve('#');
    return true;
  } catch (error) {
    return !isNativeError(error);
  }
}

/** Why `require` may give another copy of a file than an `import` of it, if it may. */
export function whyRequireDiffers(): string | undefined {
  if ('bun' in process.versions) return undefined;
  if (!NODE_IMPORTS) return "this runtime's require() and import do not share their modules";
  if (hasRequireHooks() || hasImportHooks())
    return 'imports pass through a loader such as tsx here, which require() would go round';
  return undefined;
}
