import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { isDeclarationFile } from '../../project/module-names.js';
import { realPath, statOf } from '../../project/files.js';
import { upFrom } from '../../project/paths.js';
import { badArgument, requireText } from '../../model/arguments.js';
import { ScanwireError, messageOf, withHints } from '../../model/errors.js';
import { MARK } from './printing.js';

/** The real path of the catalog, which need not exist yet. Imports are relative to where it really lies. */
export function locateCatalog(out: string): string {
  const wanted = 'an output file ending in .ts, .mts, .cts, .js, .mjs or .cjs';
  if (!/\.[cm]?[jt]s$/.test(requireText('generate', wanted, out)) || isDeclarationFile(out))
    throw badArgument('generate', wanted, out);
  const path = resolve(out);
  const existing = upFrom(path).find(statOf)!;
  return join(realPath(existing), relative(existing, path));
}

/** The catalog that is there, with the line endings that were written. Throws when the file is anything else. */
export function readCatalog(file: string): string | undefined {
  const stats = statOf(file);
  if (!stats) return undefined;
  const text = stats.isFile() ? readFileSync(file, 'utf8').replace(/^\uFEFF|\r(?=\n)/g, '') : undefined;
  // A tool may have put a licence above the mark.
  if (text?.replace(/^(?:\s|\/\*[^]*?\*\/|\/\/(?! scanwire catalog).*\n)*/, '').startsWith(MARK)) return text;
  const message = withHints(
    `${file} exists and is not a scanwire catalog, so it was left as it is.`,
    'Choose another output file, or delete this one.',
  );
  throw new ScanwireError('not-a-catalog', message, { file });
}

/** A reader sees the old catalog or the new one, never a part of either. */
export function writeCatalog(file: string, text: string): void {
  const temporary = join(dirname(file), `.${basename(file)}.${randomUUID()}.tmp`);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(temporary, text);
    renameSync(temporary, file);
  } catch (cause) {
    if (statOf(temporary)) rmSync(temporary);
    const message = `The catalog could not be written to ${file}: ${messageOf(cause)}`;
    throw new ScanwireError('catalog-not-written', message, { file, cause });
  }
}
