import type { CollectionState } from '../container/collection/collection-state.js';
import { replay } from '../container/collection/replay.js';
import type { Check, CheckOptions } from '../container/diagnostics/check-wiring.js';
import { eagerMustWait } from '../container/diagnostics/faults.js';
import type { Problem } from '../container/diagnostics/problems.js';
import { ScanwireError, problemsOf, withHints } from '../model/errors.js';
import type { ScanFailure, ScanRecord } from '../model/target.js';
import { isNotice, stopsOnWarning } from '../model/warnings.js';
import { attempts } from './attempts.js';
import type { PluginAttempt } from './attempts.js';
import { culpritOf, pluginNamedBy, pluginOf, rivalPlugins } from './culprits.js';

/** Faults that take two services, of which one may leave with another plugin. */
const SHARED_FAULTS = ['ambiguous-service', 'ambiguous-decorator', 'cycle', 'captive-dependency'];

type Checker = (rest: CollectionState) => Check;

/** Checks the wiring, and again without each plugin that is to blame for a problem, until none is. */
export function checkWithoutBroken(
  given: CollectionState,
  checkAsItIs: (rest: CollectionState, options: CheckOptions) => Check,
  options: CheckOptions,
): Check {
  // Which plugins stay is a matter of behaviour, and no lookup could decide it later.
  const check: Checker = (rest) => checkAsItIs(rest, { ...options, validateOnBuild: true });
  let found!: Check;
  let last!: PluginAttempt;
  for (last of attempts('invalid-wiring')) {
    found = checkOnce(given, check, last);
    if (stopsOnWarning(options.onWarning) && found.problems.length === 0)
      blameWarnings(found, given, check, last);
    if (options.isSync && found.problems.length === 0) blameWaiting(found, last);
  }
  found.warnings.unshift(...[...last.dropped.values()].map((failure) => pluginFailed(failure, given)));
  if (options.validateOnBuild ?? true) return found;
  return { ...found, problems: [], warnings: found.warnings.filter(isNotice) };
}

function checkOnce(given: CollectionState, check: Checker, attempt: PluginAttempt): Check {
  const [contents, ofReplay] = without(given, attempt.dropped);
  for (const { error, plugin } of [...ofReplay, ...(contents.unwrapped ?? [])]) attempt.blame(plugin, error);
  contents.scans = withFailures(contents.scans, [...attempt.dropped.values()]);
  const found = check(contents);
  const problems = found.problems.filter((each) => each.fault ?? !isOfFailedPlugin(each, contents));
  blamePlugins(problems, contents, attempt);
  return { ...found, problems: [...ofReplay, ...problems] };
}

/** A copy of the contents, as if these plugins had never been there. */
function without(given: CollectionState, dropped: ReadonlyMap<unknown, unknown>): ReturnType<typeof replay> {
  const [replayed, problems] = replay(given, dropped);
  const rest = replayed.copy();
  if (dropped.size === 0) return [rest, problems];
  // A registration that was copied by hand brings along the decorators that it had then.
  const stays = ({ plugin }: { plugin?: string }): boolean => !dropped.has(plugin);
  rest.update((each) =>
    each.decorators.every(stays) ? each : { ...each, decorators: each.decorators.filter(stays) },
  );
  // Messages about a missing service still name the plugin that had it, and its types.
  const gone = given.registrations
    .filter((each) => !stays(each))
    .map((registration) => ({ registration, plugin: registration.plugin }));
  rest.removals = [...rest.removals, ...gone];
  return [rest, problems];
}

/** `build()` cannot create an eager singleton that has to wait. One of the host's own fails the build later. */
function blameWaiting({ plan }: Check, { blame }: PluginAttempt): void {
  const waiting = plan.eagerNodes().filter((node) => node.async);
  const hint = 'The host would have to build the provider with buildAsync().';
  for (const node of waiting) blame(pluginOf(node), eagerMustWait(node, hint));
}

/** A warning comes from the plugin whose class it names, or else from the one without which it goes away. */
function blameWarnings(
  { warnings }: Check,
  given: CollectionState,
  check: Checker,
  attempt: PluginAttempt,
): void {
  if (warnings.length === 0) return;
  const { dropped, blame } = attempt;
  const isLeft = (plugin: string | undefined): plugin is string =>
    plugin !== undefined && !dropped.has(plugin);
  const classes = given.scans.flatMap((scan) => scan.classes);
  const named = warnings.map((warning) => pluginNamedBy(warning, classes));
  warnings.forEach((warning, at) => blame(named[at], warning));
  if (named.some(isLeft)) return;
  const goneWithout = (plugins: readonly string[]): ScanwireError[] => {
    const [contents] = without(
      given,
      new Map([...dropped, ...plugins.map((each) => [each, undefined] as const)]),
    );
    const left = new Set(check(contents).warnings.map(({ message }) => message));
    return warnings.filter(({ message }) => !left.has(message));
  };
  let suspects = [...new Set(given.history.flatMap(({ plugins }) => plugins))].filter(isLeft);
  let gone = goneWithout(suspects);
  // Halving finds one of them in a few checks. The next attempt finds the next.
  const kept: string[] = [];
  while (gone.length > 0 && suspects.length > 1) {
    const half = suspects.splice(0, suspects.length / 2);
    const found = goneWithout([...kept, ...half]);
    if (found.length > 0) [suspects, gone] = [half, found];
    else kept.push(...half);
  }
  for (const warning of gone) blame(suspects[0], warning);
}

/**
 * Blames the isolated plugins that should be dropped next. A sound plugin can have a fault too, as when a broken one
 * has removed a service that it needs. So a plugin whose fault another may have caused waits for the next attempt.
 */
function blamePlugins(problems: readonly Problem[], contents: CollectionState, attempt: PluginAttempt): void {
  const all = problems.flatMap((problem) => {
    const rivals = rivalPlugins(problem);
    const plugins = rivals.length > 0 ? rivals : [culpritOf(problem, contents) ?? []].flat();
    return plugins.map((plugin) => ({ ...problem, plugin, isRival: rivals.length > 0 }));
  });
  const suspects = new Set<unknown>(all.map(({ plugin }) => plugin));
  // An error's own `plugin` is the one that caused it.
  const ownFaults = all.filter(
    ({ error, plugin, isRival }) => isRival || error.plugin === plugin || !suspects.has(error.plugin),
  );
  const certain = ownFaults.filter(({ fault }) => !SHARED_FAULTS.includes(fault?.code ?? ''));
  for (const { plugin, error } of [certain, ownFaults].find((each) => each.length > 0) ?? all)
    attempt.blame(plugin, error, placeOf(plugin, error, contents).file);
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
