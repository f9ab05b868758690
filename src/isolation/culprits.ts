import type { CollectionState } from '../container/collection/collection-state.js';
import { chainToScoped } from '../container/diagnostics/faults.js';
import type { PluginCause } from '../container/diagnostics/faults.js';
import type { Problem } from '../container/diagnostics/problems.js';
import type { PlanFault, PlanNode } from '../container/plan/plan-node.js';
import type { ScanwireError } from '../model/errors.js';
import type { ScanRecord } from '../model/target.js';

/** The isolated plugin that a node came from, which fails if the node has a fault. */
export function pluginOf({ decoration, registration, creation }: PlanNode): string | undefined {
  const own = registration ?? creation?.registration;
  return decoration && !decoration.perInstance ? decoration.plugin : own?.plugin;
}

/** The plugin that gave a node an argument that it does not take, or brought in the scoped service that it holds. */
export function pluginBehind(
  fault: PlanFault,
  node: PlanNode,
  { classArguments }: CollectionState,
): PluginCause | undefined {
  if (fault.code === 'unknown-argument') {
    const plugin = classArguments.get(node.class!)?.findLast(({ args }) => fault.argument in args)?.plugin;
    return plugin ? { plugin, hint: `The plugin ${plugin} gave it.` } : undefined;
  }
  if (fault.code !== 'captive-dependency') return undefined;
  const link = [node, ...chainToScoped(fault.through)].findLast((each) => pluginOf(each) !== undefined);
  const plugin = link && pluginOf(link);
  return plugin ? { plugin, hint: `${link.name} comes from the plugin ${plugin}.` } : undefined;
}

/** The plugin whose own registration has the problem. */
export function culpritOf(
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

/** The plugins that compete for a single parameter with the host. Where the host has no part, the first of them stays. */
export function rivalPlugins({ fault }: Problem): string[] {
  if (fault?.code !== 'ambiguous-service') return [];
  const owners = [...new Set(fault.rivals.map(({ registration }) => registration.plugin))];
  if (owners.length > 1 && !owners.includes(undefined)) owners.shift();
  return owners.filter((plugin) => plugin !== undefined);
}

/** The plugin that has the class or file that a warning is about. */
export function pluginNamedBy(warning: ScanwireError, classes: ScanRecord['classes']): string | undefined {
  const isNamed = ({ description: { value, file } }: ScanRecord['classes'][number]): boolean =>
    warning.class ? value === warning.class : file !== undefined && file === warning.file;
  return classes.find((each) => each.plugin !== undefined && isNamed(each))?.plugin;
}
