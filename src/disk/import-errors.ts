import { labelOf } from '../model/declaration.js';
import type { Declaration } from '../model/declaration.js';
import { ScanwireError, messageOf, withHints } from '../model/errors.js';
import { isTypeScript } from '../project/module-names.js';
import { hasRequireHooks } from '../project/node-flags.js';
import { hasImportHooks } from './module-system.js';
import { PATIENCE_SECONDS, STALLED } from './stall-watch.js';

export function codeOf(thrown: unknown): string {
  return String((thrown as { code?: unknown } | null | undefined)?.code);
}

/** `file` and `caller` are as the user should see them: relative to the base, or a specifier. */
export function importFailed(file: string, cause: unknown, caller: string | undefined): ScanwireError {
  const headline = `${file} could not be imported: ${messageOf(cause)}`;
  if (codeOf(cause) === STALLED)
    return new ScanwireError('import-stalled', withHints(headline, ...waitingHints(caller)), { file });
  if (lacksTypeScript(file, cause, caller)) {
    const message = withHints(
      headline,
      'This runtime cannot import that TypeScript file. The ways out:',
      '- run under a TypeScript loader, as in "node --import tsx main.ts";',
      '- compile with "declaration": true and scan the output;',
      '- under Vitest or Vite, add the scanwire/vite plugin;',
      '- pass your own importer: scan(import.meta, { import: (url) => import(url) }).',
    );
    return new ScanwireError('typescript-not-importable', message, { file, cause });
  }
  // These are what a class that is not defined yet gives, in an ES module and in CommonJS.
  const circular =
    ['ReferenceError', 'TypeError'].includes((Object(cause) as Error).name) &&
    'If files here import each other: they must not use each other while they load, as "extends" and static fields do.';
  return new ScanwireError('import-failed', withHints(headline, circular), { file, cause });
}

export function importOverdue(file: string, caller: string | undefined): ScanwireError {
  const headline = `The scan${caller ? ` in ${caller}` : ''} has waited ${PATIENCE_SECONDS} seconds for ${file} to load.`;
  return new ScanwireError('import-overdue', withHints(headline, ...waitingHints(caller)), { file, caller });
}

function waitingHints(caller: string | undefined): string[] {
  return [
    `Either it awaits something that never settles, or it needs ${caller ?? 'the scanning file'}, which is waiting for the scan.`,
    'Move what scanned classes need out of the scanning file, or scan inside a function instead of at the top level.',
  ];
}

export function exportMissing(declaration: Declaration, file: string): ScanwireError {
  const message = withHints(
    `${labelOf(declaration)} is declared as a class, but importing ${file} gave no such export.`,
    'If the declaration file is older than the JavaScript, or newer, build again.',
    `If ${file} changed after this process imported it, restart the process.`,
    `If ${file} imports the file that scans, it may still be loading: break that circle.`,
  );
  return new ScanwireError('export-missing', message, { file, declaration: declaration.name });
}

function lacksTypeScript(file: string, cause: unknown, caller: string | undefined): boolean {
  const code = codeOf(cause);
  if (/^ERR_UNSUPPORTED_(?:TYPESCRIPT_SYNTAX|NODE_MODULES_TYPE_STRIPPING)$/.test(code)) return true;
  if (hasRequireHooks()) return false;
  if (code === 'ERR_UNKNOWN_FILE_EXTENSION') return !/\.[cm]?js$/.test(file) && !hasImportHooks();
  // `require` reads an unknown extension as JavaScript. The reader has already parsed the file, so it is sound.
  const runsTypeScript =
    isTypeScript(caller ?? '') || (process.features as { typescript?: unknown }).typescript;
  return (Object(cause) as Error).name === 'SyntaxError' && isTypeScript(file) && !runsTypeScript;
}
