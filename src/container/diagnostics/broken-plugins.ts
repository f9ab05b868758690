import { ScanwireError, combine, count, withHints } from '../../model/errors.js';
import { append } from '../../model/lists.js';
import type { ScanFailure } from '../../model/target.js';
import type { Contents } from '../collection/contents.js';
import { pluginOfRegistration, withoutPlugin } from '../collection/plugins.js';
import { pluginOf } from '../plan/plan-node.js';
import type { Problem } from './problems.js';

/** The isolated plugins to leave out next, each with its problems. */
export function brokenPlugins(problems: readonly Problem[], contents: Contents): Map<string, Problem[]> {
  const ofPlugins = problems.filter((problem) => culpritOf(problem, contents) !== undefined);
  // An ambiguity, a cycle or a scoped dependency may leave together with a plugin that is broken in itself.
  const inThemselves = ofPlugins.filter(
    ({ fault }) =>
      !['ambiguous-service', 'ambiguous-decorator', 'cycle', 'captive-dependency'].includes(
        fault?.code ?? '',
      ),
  );
  const broken = new Map<string, Problem[]>();
  for (const problem of inThemselves.length > 0 ? inThemselves : ofPlugins)
    append(broken, culpritOf(problem, contents)!, problem);
  return broken;
}

function culpritOf({ error, registration, path, fault }: Problem, { scans }: Contents): string | undefined {
  if (fault?.code === 'cycle') return fault.loop.map(pluginOf).findLast((plugin) => plugin !== undefined);
  // What a Factory builds, or a member of an open generic class, exists only for whoever asked for it.
  const owner = path?.findLast(
    (node) => pluginOf(node) !== undefined || !(node.creation ?? (!node.decoration && node.bindings?.length)),
  );
  if (path?.[0]) return owner && pluginOf(owner);
  if (registration) return pluginOfRegistration(registration);
  return scans.flatMap((scan) => scan.classes).find(({ description }) => description.file === error.file)
    ?.plugin;
}

/** A plugin's type may still be named after the plugin has gone, which must not fail it a second time. */
export function isLeftOut(problem: Problem, contents: Contents): boolean {
  const plugin = culpritOf(problem, contents);
  return contents.scans.some(({ failures }) => failures.some((failure) => failure.plugin === plugin));
}

/** The contents without the plugin, and with its failure among those of its scan. Adds its warning to `warnings`. */
export function leaveOut(
  plugin: string,
  problems: readonly Problem[],
  contents: Contents,
  warnings: ScanwireError[],
): Contents {
  const errors = problems.map((problem) => problem.error);
  const first = errors[0]!;
  const error =
    errors.length > 1
      ? combine('invalid-wiring', `${plugin} has ${count(errors.length, 'problem')}.`, errors)
      : first;
  const rest = withoutPlugin(contents, plugin);
  const at = contents.scans.findIndex(({ classes }) => classes.some((each) => each.plugin === plugin));
  const scan = contents.scans.at(at)!;
  const own = scan.classes.find((each) => each.plugin === plugin && each.description.value === first.class);
  const { file = plugin, line } = own?.description ?? (first as { file?: string; line?: number });
  const failure: ScanFailure = { plugin, file, reason: error.message, error };
  rest.scans = contents.scans.map((each) =>
    each === scan ? { ...each, failures: [...each.failures, failure] } : each,
  );
  const message = withHints(
    `The plugin ${plugin} was left out, since it cannot be wired:`,
    error.message,
    'Mend it, or exclude it with a "!" pattern.',
  );
  warnings.push(new ScanwireError('plugin-failed', message, { plugin, file, line, cause: error }));
  return rest;
}
