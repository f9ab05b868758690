import { normalize, resolve } from 'node:path';

const TOO_EARLY =
  'The module runs a scan on its catalog while it loads. Export the scan from a module that does not call into().';

/** What a wiring module gets for its own catalog while that is generated, since the file may be stale or missing. */
export const STAND_IN = `{ scanwireCatalog: 1, get sources() { throw new Error(${JSON.stringify(TOO_EARLY)}); } }`;

/** Imports spell a TypeScript file with its own extension, with that of its output, or with none. */
export const EXTENSION = /\.[cm]?[jt]s$/;

/** Whether an import, by a relative or an absolute path, names the catalog `out`. */
export function namesCatalog(specifier: string, importer: string | undefined, out: string): boolean {
  const path = importer && specifier.startsWith('.') ? resolve(importer, '..', specifier) : specifier;
  return normalize(path).replace(EXTENSION, '') === out.replace(EXTENSION, '');
}
