import { readFileSync, readlinkSync, realpathSync, writeFileSync } from 'node:fs';
import type { Stats } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { badArgument, requireText } from '../../model/arguments.js';
import { ScanwireError, messageOf, withHints } from '../../model/errors.js';
import { attempt, realPath, statOf } from '../../project/files.js';
import { writeAtomically } from '../../project/atomic-write.js';
import { isDeclarationFile } from '../../project/module-names.js';
import { upFrom } from '../../project/paths.js';

/** What one command writes: a catalog, compiled wiring or a graph. No command replaces a file of another kind. */
export interface FileKind {
  /** For messages: "catalog". */
  readonly noun: string;
  /** The code of the error when the file system refuses it. */
  readonly writeError?: string;
  /** Whether this or an earlier release wrote the text. */
  isOwn(text: string): boolean;
}

/** The real path of a generated module, which need not exist yet. Imports are relative to where it really lies. */
export function locateOutput(out: string, call = 'generate'): string {
  const wanted = 'an output file ending in .ts, .mts, .cts, .js, .mjs or .cjs';
  if (!/\.[cm]?[jt]s$/.test(requireText(call, wanted, out)) || isDeclarationFile(out))
    throw badArgument(call, wanted, out);
  return destinationOf(resolve(out));
}

/** Follows a link to a file that does not exist yet too, so that writing keeps the link. */
function destinationOf(path: string): string {
  const existing = upFrom(path).find(statOf)!;
  const real = join(realPath(existing), relative(existing, path));
  const target = attempt(() => readlinkSync(real));
  if (target === undefined) return real;
  try {
    return realpathSync(real);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') return real;
    return destinationOf(resolve(dirname(real), target));
  }
}

/** Whether generated code starts with this comment. A tool may have put a licence above it. */
export function hasHeader(text: string, header: string): boolean {
  const [comments] = /^(?:\s|\/\*[^]*?\*\/|\/\/.*)*/.exec(text)!;
  return comments.includes(header);
}

/** A terminal, a pipe or /dev/null holds nothing that could be lost. */
function isStream(stats: Stats | undefined): boolean {
  return Boolean(stats?.isCharacterDevice() || stats?.isFIFO());
}

/** The file's text, without a BOM and with LF line endings. Throws when the file is not the command's own. */
export function readOutput(file: string, { isOwn, noun }: FileKind): string | undefined {
  const stats = statOf(file);
  const isLoopOfLinks = !stats && attempt(() => readlinkSync(destinationOf(resolve(file))));
  if (stats ? isStream(stats) || stats.isDirectory() : !isLoopOfLinks) return undefined;
  const text = stats?.isFile() && attempt(() => readFileSync(file, 'utf8').replace(/^\uFEFF|\r(?=\n)/g, ''));
  if (text && isOwn(text)) return text;
  const message = withHints(
    `${file} exists and is not a scanwire ${noun}, so it was left as it is.`,
    'Choose another output file, or delete this one.',
  );
  throw new ScanwireError('not-a-catalog', message, { file });
}

export function writeOutput(file: string, text: string, kind: FileKind): void {
  readOutput(file, kind);
  try {
    if (isStream(statOf(file))) writeFileSync(file, text);
    else writeAtomically(destinationOf(resolve(file)), text);
  } catch (cause) {
    const message = `The ${kind.noun} could not be written to ${file}: ${messageOf(cause)}`;
    throw new ScanwireError(kind.writeError ?? 'catalog-not-written', message, { file, cause });
  }
}
