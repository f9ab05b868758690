import { dirname, resolve, sep } from 'node:path';
import { packageAround } from '../../project/manifest.js';
import { isWithin } from '../../project/paths.js';
import { nearestFolder } from '../../project/files.js';
import { parsePattern } from '../../project/pattern.js';
import { locateCatalog, readCatalog, writeCatalog } from './catalog-file.js';
import { dialectOf } from './dialect.js';
import { differencesBetween } from './differences.js';
import { Encoder } from './encoder.js';
import type { Key } from '../runtime/format.js';
import { ImportFinder } from './imports.js';
import type { Import } from './imports.js';
import { Names } from './names.js';
import { print } from './printing.js';
import type { Contents } from './printing.js';
import { Recording, planOf } from './recording.js';

export interface GenerateOptions {
  /** The catalog's file. Its extension chooses the language. */
  readonly out: string;
  /** Compares, and writes nothing. */
  readonly check?: boolean;
}

export interface GenerateResult {
  readonly status: 'written' | 'unchanged' | 'stale';
  /** What is, or was, out of date: a sentence each. */
  readonly differences: string[];
  /** The absolute paths of the folders and files whose change may matter. */
  readonly watch: string[];
}

/** Runs a scan's rules on the disk, and brings its catalog up to date. */
export async function generateCatalog(scan: unknown, options: GenerateOptions): Promise<GenerateResult> {
  const plan = { ...planOf(scan), catalog: undefined };
  const out = locateCatalog(options.out);
  // Refuses a foreign file before any of the user's classes is imported.
  readCatalog(out);
  // Without the groups the disk uses no snapshot, which leaves out facts that a catalog stores.
  const disk = await plan.openSource({ ...plan, groups: [] });
  try {
    const recording = new Recording(plan, disk, out);
    await recording.run();
    const { text, contents } = await compose(recording, out);
    const watch = watchedBy(recording, contents);
    const old = readCatalog(out);
    if (old?.endsWith(text)) return { status: 'unchanged', differences: [], watch };
    const differences = old === undefined ? ['The catalog does not exist.'] : differencesBetween(old, text);
    if (!options.check) writeCatalog(out, text);
    return { status: options.check ? 'stale' : 'written', differences, watch };
  } finally {
    await disk.close();
  }
}

async function compose(recording: Recording, out: string): Promise<{ text: string; contents: Contents }> {
  const names = new Names();
  const encoder = new Encoder(recording, names);
  const sources = new Map<string, Key[]>();
  for (const [call, { classes }] of recording.findings)
    sources.set(call, [...new Set(classes.map((each) => encoder.keyOf(each)))]);

  const dialect = dialectOf(
    out,
    [...recording.findings.values()].flatMap((finding) => finding.files),
  );
  const finder = new ImportFinder(recording, out, dialect);
  const imports = new Map<Key, Import>();
  for (const each of recording.imported) imports.set(encoder.keyOf(each), await finder.importOf(each));

  const foreign = recording.foreignValues().length;
  const contents = { sources, imports, foreign, declarations: encoder.declarations() };
  return { text: print(contents, dialect, names), contents };
}

function watchedBy({ base, findings }: Recording, { declarations }: Contents): string[] {
  const folders = [...findings.values()].flatMap(({ request, files }) =>
    request.kind === 'packages'
      ? files.map((file) => packageAround(file) ?? dirname(file))
      : request.patterns
          .map((text) => parsePattern(text, base.folder))
          .filter((pattern) => !pattern.negated)
          .map((pattern) => nearestFolder(pattern.root)),
  );
  // A type's whole folder, for the barrels and aliases beside it that lead there.
  const declaring = [...declarations.values()].flatMap(({ file }) =>
    file ? dirname(resolve(base.folder, file)) : [],
  );
  const paths = [...folders, ...declaring].filter(
    (path) => !`${path}${sep}`.includes(`${sep}node_modules${sep}`),
  );
  const watched: string[] = [];
  for (const path of [...new Set([...paths, ...(base.caller ? [base.caller] : [])])].sort())
    if (!watched.some((folder) => isWithin(folder, path))) watched.push(path);
  return watched;
}
