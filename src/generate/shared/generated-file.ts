import { readFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { badArgument, requireText } from '../../model/arguments.js';
import { ScanwireError, messageOf, withHints } from '../../model/errors.js';
import { realPath, statOf } from '../../project/files.js';
import { writeAtomically } from '../../project/atomic-write.js';
import { isDeclarationFile } from '../../project/module-names.js';
import { upFrom } from '../../project/paths.js';

/** A catalog, or compiled wiring. */
export interface FileKind {
  /** How its text starts, and so what tells it from a file that must not be overwritten. */
  readonly header: string;
  /** For messages: "catalog". */
  readonly noun: string;
}

/** The real path of the output, which need not exist yet. Imports are relative to where it really lies. */
export function locateOutput(out: string, call = 'generate'): string {
  const wanted = 'an output file ending in .ts, .mts, .cts, .js, .mjs or .cjs';
  if (!/\.[cm]?[jt]s$/.test(requireText(call, wanted, out)) || isDeclarationFile(out))
    throw badArgument(call, wanted, out);
  const path = resolve(out);
  const existing = upFrom(path).find(statOf)!;
  return join(realPath(existing), relative(existing, path));
}

/** The file's text, without a BOM and with LF line endings. Throws when the file is of another kind. */
export function readOutput(file: string, { header, noun }: FileKind): string | undefined {
  const stats = statOf(file);
  if (!stats) return undefined;
  const text = stats.isFile() ? readFileSync(file, 'utf8').replace(/^\uFEFF|\r(?=\n)/g, '') : '';
  // A tool may have put a licence above the header.
  const [comments] = /^(?:\s|\/\*[^]*?\*\/|\/\/.*)*/.exec(text)!;
  if (comments.includes(header)) return text;
  const message = withHints(
    `${file} exists and is not a scanwire ${noun}, so it was left as it is.`,
    'Choose another output file, or delete this one.',
  );
  throw new ScanwireError('not-a-catalog', message, { file });
}

export function writeOutput(file: string, text: string, { noun }: FileKind): void {
  try {
    writeAtomically(file, text);
  } catch (cause) {
    const message = `The ${noun} could not be written to ${file}: ${messageOf(cause)}`;
    throw new ScanwireError('catalog-not-written', message, { file, cause });
  }
}
