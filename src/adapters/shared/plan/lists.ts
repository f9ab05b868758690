import type { PlanNode } from '../../../container/internal.js';
import type { ScanwireError } from '../../../model/errors.js';
import type { SettledScan } from './host-provider.js';
import type { ServiceGroup } from './instance-addresses.js';
import { isBoundAt } from '../host/host-container.js';
import type { Address, HostNeed, Wanted } from '../host/host-container.js';
import { wantedLabel } from '../state/identifier-option.js';
import type { PlannedBinding } from '../state/adapter-state.js';
import { unsupported } from '../host/refusal.js';

/** The binding that gives a list as an array; nothing where that is left to the user; or why there can be none. */
export function listBinding(
  plan: SettledScan,
  wanted: Wanted,
  address: Address,
): PlannedBinding | ScanwireError | undefined {
  const { pending, graph } = plan;
  const { host, identifiers, state } = pending;
  const members = graph.members(wanted);
  const refuse = (what: string, lack: string, hint: string): ScanwireError =>
    unsupported(host, 'list', [`A class takes ${wantedLabel(wanted)}, ${what}`, lack, hint], {
      service: wanted.type,
    });

  if (!state.bindingSets.has(identifiers.textOf(wanted)) && isBoundAt(host, address)) {
    if (members.every((node) => graph.isBoundByHand(node))) return undefined;
    return refuse(
      'which is registered by hand',
      'cannot add to it',
      'Delete it, and let the scan make the list.',
    );
  }
  if (members.length === 0 && host.linksAtStart) return undefined;
  const needs = needsOf(plan, { ...wanted, list: false }, members);
  if (!needs)
    return refuse(
      'with one that is registered by hand',
      'hides that one behind the scanned ones',
      'Let a scan register all of them.',
    );
  const build = (values: readonly unknown[]): unknown[] =>
    values.flatMap((value, at) =>
      needs[at]!.many ? (value as unknown[]) : value === undefined ? [] : [value],
    );
  // In Nest a list must exist from the start, so a list of singletons is shared. Elsewhere each consumer gets its own array.
  const isFixed =
    host.linksAtStart &&
    members.every((node) => graph.isBoundByHand(node) || graph.lifetimeOf(node) === 'singleton');
  return { ...address, identity: 'list', lifetime: isFixed ? 'singleton' : 'transient', needs, build };
}

function needsOf(
  { pending, instances }: SettledScan,
  single: Wanted,
  members: readonly PlanNode[],
): HostNeed[] | undefined {
  const { host, identifiers } = pending;
  const own = instances.groups.get(identifiers.textOf(single));
  const everyOne = (address: Address): HostNeed => ({
    ...address,
    many: Boolean(host.several),
    optional: true,
  });
  // Asking the service's own identifier also finds what is registered by hand after the scan.
  const isOwn =
    members.length === (own?.nodes.length ?? 0) &&
    members.every((node, at) => host.several && node === own!.nodes[at]);
  if (isOwn) return own && !host.several ? [] : [everyOne(identifiers.addressOf(single))];

  const asWhole = new Map<PlanNode, ServiceGroup>();
  for (const group of host.several ? instances.inseparable : []) {
    if (group.nodes.every((node) => members.includes(node)))
      for (const node of group.nodes) asWhole.set(node, group);
  }
  const needs = members.flatMap((node) => {
    const group = asWhole.get(node);
    return group ? (group.nodes[0] === node ? [everyOne(group.address)] : []) : [instances.routeTo(node)];
  });
  return needs.includes(undefined) ? undefined : (needs as HostNeed[]);
}
