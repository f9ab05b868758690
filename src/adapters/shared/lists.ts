import type { PlanNode } from '../../container/internal.js';
import type { ScanwireError } from '../../model/errors.js';
import type { Draft } from './draft.js';
import type { Graph } from './graph.js';
import type { Group, Homes } from './homes.js';
import { part } from './host.js';
import type { Request, Wanted } from './host.js';
import { wantedLabel } from './identifiers.js';
import type { Address, Entry } from './ledger.js';
import { unsupported } from './refusal.js';

interface Context {
  readonly draft: Draft;
  readonly graph: Graph;
  readonly homes: Homes;
  lifetimeOf(node: PlanNode): string;
}

/** The part that gives a list as an array; nothing where that is left to the user; or why there can be none. */
export function listEntry(
  context: Context,
  wanted: Wanted,
  address: Address,
): Entry | ScanwireError | undefined {
  const { draft, graph } = context;
  const { host, identifiers, ledger } = draft;
  const members = graph.members(wanted);
  const refuse = (what: string, lack: string, hint: string): ScanwireError =>
    unsupported(host, 'list', [`A class takes ${wantedLabel(wanted)}, ${what}`, lack, hint], {
      service: wanted.type,
    });

  if (!ledger.slots.has(identifiers.textOf(wanted)) && draft.holds(address)) {
    if (members.every((node) => graph.isHeld(node))) return undefined;
    return refuse(
      'which is registered by hand',
      'cannot add to it',
      'Delete it, and let the scan make the list.',
    );
  }
  if (members.length === 0 && host.linksAtStart) return undefined;
  const needs = needsOf(context, { ...wanted, list: false }, members);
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
  // Only where lists must exist from the start is one shared; elsewhere each consumer gets an array of its own.
  const isFixed =
    host.linksAtStart &&
    members.every((node) => graph.isHeld(node) || context.lifetimeOf(node) === 'singleton');
  return {
    identity: 'list',
    part: part({ ...address, lifetime: isFixed ? 'singleton' : 'transient', needs, build }),
  };
}

function needsOf(
  { draft, homes }: Context,
  single: Wanted,
  members: readonly PlanNode[],
): Request[] | undefined {
  const { host, identifiers } = draft;
  const own = homes.groups.get(identifiers.textOf(single));
  const everyOne = (address: Address): Request => ({
    ...address,
    many: Boolean(host.several),
    optional: true,
  });
  // Asking the service's own identifier also finds what is registered by hand after the scan.
  const isOwn = members.length === (own?.nodes.length ?? 0) && (host.several || members.length === 0);
  if (isOwn) return own && !host.several ? [] : [everyOne(identifiers.addressOf(single))];

  const asWhole = new Map<PlanNode, Group>();
  for (const group of host.several ? homes.opaque : []) {
    if (group.nodes.every((node) => members.includes(node)))
      for (const node of group.nodes) asWhole.set(node, group);
  }
  const needs = members.flatMap((node) => {
    const group = asWhole.get(node);
    return group ? (group.nodes[0] === node ? [everyOne(group.address)] : []) : [homes.of(node)];
  });
  return needs.includes(undefined) ? undefined : (needs as Request[]);
}
