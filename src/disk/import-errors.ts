import { labelOf } from '../model/declaration.js';
import type { Declaration } from '../model/declaration.js';
import { ScanwireError, messageOf, withHints } from '../model/errors.js';
import { isTypeScript } from '../project/module-names.js';
import { STALLED } from './stall-watch.js';

const NO_TYPESCRIPT =
  /^ERR_(?:UNKNOWN_FILE_EXTENSION|UNSUPPORTED_(?:TYPESCRIPT_SYNTAX|NODE_MODULES_TYPE_STRIPPING))$/;

export function codeOf(thrown: unknown): string {
  return String((thrown as { code?: unknown } | null | undefined)?.code);
}

/** `file` is the module as the user should see it: relative to the base, or a specifier. */
export function importFailed(file: string, cause: unknown, caller: string | undefined): ScanwireError {
  const headline = `${file} could not be imported: ${messageOf(cause)}`;
  if (codeOf(cause) === STALLED) {
    const message = withHints(
      headline,
      `Either it awaits something that never settles, or it needs ${caller ?? 'the scanning file'}, which is waiting for the scan.`,
      'Move what scanned classes need out of the scanning file, or scan inside a function instead of at the top level.',
    );
    return new ScanwireError('import-stalled', message, { file });
  }
  if (lacksTypeScript(file, cause)) {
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
  const circular =
    /before initialization|Class extends value undefined/.test(messageOf(cause)) &&
    'Files that import each other must not use each other while they load, as "extends" and static fields do.';
  return new ScanwireError('import-failed', withHints(headline, circular), { file, cause });
}

export function exportMissing(declaration: Declaration, file: string): ScanwireError {
  const message = withHints(
    `${labelOf(declaration)} is declared as a class, but importing ${file} gave no such export.`,
    'If the declaration file is older than the JavaScript, or newer, build again.',
  );
  return new ScanwireError('export-missing', message, { file, declaration: declaration.name });
}

function lacksTypeScript(file: string, cause: unknown): boolean {
  if (NO_TYPESCRIPT.test(codeOf(cause))) return /\.(?:[cm]?ts|tsx)\b/.test(`${file} ${messageOf(cause)}`);
  // `require` reads an unknown extension as JavaScript. The reader has already parsed the file, so it is sound.
  const { name, stack } = Object(cause) as Partial<Error>;
  const thrower = /\n\s+at (.*)/.exec(stack ?? '')?.[1] ?? '';
  return name === 'SyntaxError' && isTypeScript(file) && /compile|wrapSafe|new Script/.test(thrower);
}
