import { ScanwireError, withHints } from '../model/errors.js';
import type { ScanFailure } from '../model/target.js';
import { stopsOnWarning } from '../model/warnings.js';
import type { WarningHandler } from '../model/warnings.js';
import type { LoadGroup } from '../scan/select/load-groups.js';
import { runAsync } from '../scan/select/steps.js';
import type { Steps } from '../scan/select/steps.js';
import { attempts } from './attempts.js';

const DEFAULT_TIMEOUT = 10_000;

/** Runs work that imports a plugin's files. One that overruns its time gets an error. */
export function* withinTimeLimit(loadGroup: LoadGroup, work: Steps): Steps {
  const { plugin, timeout = DEFAULT_TIMEOUT } = loadGroup;
  const started = Date.now();
  const step = work.next();
  let expired = false;
  if (!step.done) {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const expiry = new Promise((resolve) => {
      timer = setTimeout(() => resolve((expired = true)), Math.min(timeout, 2 ** 31 - 1));
    });
    try {
      yield [step.value[0], Promise.race([runAsync(work, step), expiry])];
    } finally {
      clearTimeout(timer);
    }
  }
  // A plugin that blocks the thread keeps the timer from firing, but has overrun all the same.
  if (!expired && Date.now() - started <= timeout) return;
  const message = withHints(
    `${plugin} did not load within ${timeout} ms.`,
    'Move slow work out of the top level of its files, or raise the timeout option.',
  );
  loadGroup.errors.push(new ScanwireError('plugin-timeout', message, { file: plugin, timeout }));
}

/** A plugin's file may be imported, and fail, only when a root turns out to need it. Then `choose` runs again. */
export function* chooseWithoutBroken(
  loadGroups: readonly LoadGroup[],
  choose: () => Steps<ScanwireError[]>,
  onWarning: WarningHandler | undefined,
): Steps<[warnings: ScanwireError[], failures: ScanFailure[]]> {
  /** Gives the warnings that do not fail a plugin. */
  const failPlugins = (
    found: readonly ScanwireError[],
    ownerOf: (warning: ScanwireError) => LoadGroup | undefined,
  ): ScanwireError[] =>
    found.filter((warning) => {
      const owner = stopsOnWarning(onWarning) ? ownerOf(warning) : undefined;
      if (owner?.plugin === undefined) return true;
      owner.errors.push(warning);
      return false;
    });
  const ofSources = loadGroups.flatMap((loadGroup) =>
    failPlugins([...new Set(loadGroup.modules.flatMap((each) => each.warning ?? []))], () => loadGroup),
  );
  const holderOf = ({ file }: ScanwireError): LoadGroup | undefined =>
    loadGroups.find((each) =>
      each.modules.some((module) => [module, ...module.classes].some((part) => file && part.file === file)),
    );
  // Those of an earlier attempt stand, since fewer are given once a plugin has failed.
  const warnings = new Map<string, ScanwireError>();
  let failures: ScanFailure[] = [];
  for (const { dropped, blame } of attempts('scan-failed')) {
    failures = [...dropped.values()];
    if (loadGroups.every(({ plugin, errors }) => !errors[0] || dropped.has(plugin)))
      for (const each of failPlugins(yield* choose(), holderOf)) warnings.set(each.message, each);
    for (const { plugin, errors } of loadGroups) for (const error of errors) blame(plugin, error);
  }
  return [[...new Set(ofSources), ...warnings.values()], failures];
}
