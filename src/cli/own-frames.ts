import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isOwn } from '../generate/shared/running-files.js';
import { isWithin } from '../project/paths.js';

/** scanwire's own files, which lie outside node_modules where the package is linked. */
const SCANWIRE = dirname(fileURLToPath(import.meta.url));

function isInProject(site: NodeJS.CallSite): boolean {
  const name = site.getFileName() ?? '';
  const file = name.startsWith('file:') ? fileURLToPath(name) : name;
  return isOwn(file) && !isWithin(SCANWIRE, file);
}

/** Keeps each error's call sites from now on. The result gives the lines of a stack that lie in the user's files. */
export function recordOwnFrames(): (error: unknown) => string[] {
  const sitesOf = new WeakMap<object, NodeJS.CallSite[]>();
  // The runtime's formatter applies source maps. V8 itself has none.
  const format = Error.prepareStackTrace as typeof Error.prepareStackTrace | undefined;
  if (!format) return () => [];
  Error.prepareStackTrace = (error, sites) => {
    sitesOf.set(error, sites);
    return format(error, sites);
  };
  return (error) => {
    // V8 prepares a stack when it is first read.
    const sites = (error instanceof Error && error.stack && sitesOf.get(error)) || [];
    return sites.filter(isInProject).map((site) => String(format({ name: '', message: '' }, [site])).trim());
  };
}
