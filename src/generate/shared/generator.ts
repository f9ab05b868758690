import { AsyncLocalStorage } from 'node:async_hooks';
import type { Generation } from '../../disk/shared-globals.js';
import type { ScanwireError } from '../../model/errors.js';
import { GENERATION } from '../../model/recorded-calls.js';
import type { CallRecorder } from '../../model/recorded-calls.js';
import type { LinkingReader } from '../../reader/linking-reader.js';
import { locateOutput, readOutput, writeOutput } from './generated-file.js';
import type { FileKind } from './generated-file.js';
import type { ModuleHost } from './module-host.js';
import { StandIns } from './stand-ins.js';
import type { RealFiles } from './stand-ins.js';
import { Verdicts } from './verdicts.js';
import { watchedPaths } from './watched-paths.js';
import type { WatchedPaths } from './watched-paths.js';
import type { WiringExport } from './wiring-export.js';

/** Makes the text of one kind of file from a wiring module's export. */
export interface FileGenerator extends FileKind {
  /** What the wiring gets when it imports the output, which may be stale or missing. */
  readonly placeholder?: Readonly<Record<string, unknown>>;
  /** True when decorators and statics seldom matter. `render` calls `standIns.requireMarks()` where they do. */
  readonly ignoresMarks?: boolean;
  /** Set where `render` needs to know from which places the wiring called scanwire. */
  recorderFor?(module: string, reader: LinkingReader): CallRecorder;
  /** Throws on a wiring error. */
  render(wiring: WiringExport, place: Place): Promise<Rendered>;
}

/** Paths are real and absolute. */
export interface Place {
  readonly module: string;
  readonly out: string;
  readonly standIns: StandIns;
  readonly verdicts: Verdicts;
}

export interface Rendered {
  readonly text: string;
  /** Files to watch besides those that were read or run, and folders anywhere beneath which a new file may matter. */
  readonly watch?: readonly string[];
  readonly warnings?: readonly ScanwireError[];
  differencesFrom?(old: string): string[];
}

export interface GenerateOptions {
  /** The wiring module's real, absolute path. */
  readonly module: string;
  /** Its extension chooses the language. */
  readonly out: string;
  /** Compares, and writes nothing. */
  readonly check?: boolean;
  /** The files that must really run, as `untilSettled` gives them. */
  readonly run?: RealFiles;
}

/** Plain data, for the way between processes. */
export interface GenerateResult {
  readonly status: 'written' | 'unchanged' | 'stale';
  /** What is, or was, out of date: a sentence each. */
  readonly differences: string[];
  readonly watched: WatchedPaths;
  readonly warnings: { readonly code: string; readonly message: string }[];
}

/** A result, or the files for which stand-ins proved not to be enough. Nothing was written then. */
export type AttemptOutcome = GenerateResult | { readonly rerun: string[] };

/** Each attempt may find more files that must really run. After this many, all of them run. */
const MAX_ATTEMPTS = 5;

/** Repeats an attempt, which must load every module afresh, until its stand-ins have sufficed. */
export async function untilSettled(
  attempt: (run: RealFiles) => Promise<AttemptOutcome>,
): Promise<GenerateResult> {
  const run: string[] = [];
  for (let count = 1; ; count++) {
    const outcome = await attempt(count > MAX_ATTEMPTS ? 'all' : [...run]);
    if (!('rerun' in outcome)) return outcome;
    run.push(...outcome.rerun);
  }
}

/** One attempt. `load` runs the wiring module and gives its export. */
export async function generateWith(
  host: ModuleHost | undefined,
  generator: FileGenerator,
  { module, out: given, check, run = [] }: GenerateOptions,
  load: () => Promise<WiringExport>,
): Promise<AttemptOutcome> {
  const out = locateOutput(given);
  // Refuses to overwrite another kind of file before any of the user's code runs.
  readOutput(out, generator);
  const standIns = new StandIns({ ...generator, module, out, run, host });
  const verdicts = new Verdicts();
  const place = { module, out, standIns, verdicts };
  const render = async (): Promise<Rendered> => generator.render(await load(), place);
  const rendering = duringGeneration(standIns, () => verdicts.during(render));
  // A stand-in may have caused the failure, so first see whether more files must really run.
  await rendering.catch(() => undefined);
  const rerun = standIns.filesToRun();
  if (rerun.length > 0) return { rerun };

  const { text, watch, warnings, differencesFrom } = await rendering.catch((error: unknown) => {
    // A watcher must know what was read up to the failure.
    throw Object.isExtensible(error)
      ? Object.assign(error!, { watched: watchedPaths(standIns, out) })
      : error;
  });
  const facts = {
    watched: watchedPaths(standIns, out, watch),
    warnings: (warnings ?? []).map(({ code, message }) => ({ code, message })),
  };
  const old = readOutput(out, generator);
  if (old?.endsWith(text)) return { status: 'unchanged', differences: [], ...facts };
  const differences =
    old === undefined
      ? [`The ${generator.noun} does not exist.`]
      : (differencesFrom?.(old) ?? ['Its text is not what this wiring and this release of scanwire give.']);
  if (!check) writeOutput(out, text, generator);
  return { status: check ? 'stale' : 'written', differences, ...facts };
}

/** Scans find the generation in a global, which every copy of scanwire sees. A dev server's own scans must not. */
function duringGeneration<Result>(generation: Generation, work: () => Result): Result {
  const globals = globalThis as { [GENERATION]?: AsyncLocalStorage<Generation> };
  return (globals[GENERATION] ??= new AsyncLocalStorage()).run(generation, work);
}
