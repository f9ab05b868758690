import type { CollectionState } from '../container/collection/collection-state.js';
import type { Check } from '../container/diagnostics/check-wiring.js';
import type { Problem } from '../container/diagnostics/problems.js';
import { pluginOf } from '../container/plan/plan-node.js';
import { ScanwireError, problemsOf, withHints } from '../model/errors.js';
import type { ScanFailure, ScanRecord } from '../model/target.js';
import { attempts } from './attempts.js';
import type { PluginAttempt } from './attempts.js';
import { replayWithout } from './replay.js';

/** Faults that take two services, of which one may leave with another plugin. */
const SHARED_FAULTS = ['ambiguous-service', 'ambiguous-decorator', 'cycle', 'captive-dependency'];

/** Checks the wiring, and again without each plugin that is to blame for a problem, until none is. */
export function checkWithoutBroken(given: CollectionState, check: (rest: CollectionState) => Check): Check {
  let found!: Check;
  let last!: PluginAttempt;
  for (last of attempts('invalid-wiring')) found = checkOnce(given, check, last);
  found.warnings.unshift(...[...last.dropped.values()].map((failure) => pluginFailed(failure, given)));
  return found;
}

function checkOnce(
  given: CollectionState,
  check: (rest: CollectionState) => Check,
  attempt: PluginAttempt,
): Check {
  const { dropped, blame } = attempt;
  const ofReplay: Problem[] = [];
  let contents = given;
  if (dropped.size > 0) {
    contents = replayWithout(given, dropped, (error, plugin) => {
      ofReplay.push({ error });
      blame(plugin, error);
    });
    contents.scans = withFailures(given.scans, [...dropped.values()]);
  }
  const found = check(contents);
  const problems = found.problems.filter((each) => each.fault ?? !isOfFailedPlugin(each, contents));
  blamePlugins(problems, contents, attempt);
  return { ...found, problems: [...ofReplay, ...problems] };
}

/**
 * Blames the isolated plugins that should be dropped next. A sound plugin can have a fault too, as when a broken one
 * has removed a service that it needs. So a plugin whose fault another may have caused waits for the next attempt.
 */
function blamePlugins(problems: readonly Problem[], contents: CollectionState, attempt: PluginAttempt): void {
  const all = problems.flatMap((problem) => {
    const plugin = culpritOf(problem, contents);
    return plugin === undefined ? [] : { ...problem, plugin };
  });
  const suspects = new Set<unknown>(all.map(({ plugin }) => plugin));
  // An error's own `plugin` is the one that caused it.
  const ownFaults = all.filter(({ error, plugin }) => error.plugin === plugin || !suspects.has(error.plugin));
  const certain = ownFaults.filter(({ fault }) => !SHARED_FAULTS.includes(fault?.code ?? ''));
  for (const { plugin, error } of [certain, ownFaults].find((each) => each.length > 0) ?? all)
    attempt.blame(plugin, error, placeOf(plugin, error, contents).file);
}

function culpritOf(
  { error, registration, path, fault }: Problem,
  { scans }: CollectionState,
): string | undefined {
  if (fault?.code === 'cycle') return fault.loop.map(pluginOf).findLast((plugin) => plugin !== undefined);
  // What a Factory builds, or a member of an open generic class, exists only for whoever asked for it.
  const owner = path?.findLast(
    (node) => pluginOf(node) !== undefined || !(node.creation ?? (!node.decoration && node.bindings?.length)),
  );
  if (path?.[0]) return owner && pluginOf(owner);
  if (registration) return registration.plugin;
  return scans.flatMap((scan) => scan.classes).find(({ description }) => description.file === error.file)
    ?.plugin;
}

/** The types of a dropped plugin stay known, and a problem with one of them must not fail the host. */
function isOfFailedPlugin(problem: Problem, contents: CollectionState): boolean {
  const plugin = culpritOf(problem, contents);
  return contents.scans.some(({ failures }) => failures.some((failure) => failure.plugin === plugin));
}

/** The scans, each with the failures of the plugins that it found. */
function withFailures(scans: readonly ScanRecord[], failures: readonly ScanFailure[]): ScanRecord[] {
  const unplaced = new Set(failures);
  return scans.map((scan) => {
    const plugins = new Set(scan.classes.map(({ plugin }) => plugin));
    const isLast = scan === scans.at(-1);
    const own = failures.filter((each) => (isLast || plugins.has(each.plugin)) && unplaced.delete(each));
    return { ...scan, failures: [...scan.failures, ...own] };
  });
}

function pluginFailed({ plugin, file, error }: ScanFailure, contents: CollectionState): ScanwireError {
  const message = withHints(
    `The plugin ${plugin} was left out, since it cannot be wired:`,
    error.message,
    'Mend it, or exclude it with a "!" pattern.',
  );
  const { line } = placeOf(plugin, problemsOf(error)[0]!, contents);
  return new ScanwireError('plugin-failed', message, { plugin, file, line, cause: error });
}

function placeOf(
  plugin: string,
  error: ScanwireError,
  contents: CollectionState,
): { file?: string; line?: number } {
  const own = contents.scans
    .flatMap((scan) => scan.classes)
    .find((each) => each.plugin === plugin && each.description.value === error.class);
  return own?.description ?? (error as object);
}
