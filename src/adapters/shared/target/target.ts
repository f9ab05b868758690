import {
  badArgument,
  requireFunction,
  requireObject,
  requireOptions,
  requireText,
} from '../../../model/arguments.js';
import type { Injectable } from '../../../model/dependency.js';
import { ScanwireError, withHints } from '../../../model/errors.js';
import { requireLifetime } from '../../../model/registration.js';
import { declarationOf, isContract } from '../../../model/service.js';
import type { AbstractClass } from '../../../model/service.js';
import type { Transaction } from '../../../model/target.js';
import type { Adapter, AdapterOptions, AdapterTarget, Identifier } from '../host/adapter.js';
import { BindingChanges } from './binding-changes.js';
import { PendingScan } from '../state/pending-scan.js';
import { ScanGraph } from '../plan/scan-graph.js';
import { part } from '../host/host-container.js';
import type { HostContainer } from '../host/host-container.js';
import { readMappings, wantedBy } from '../state/identifiers.js';
import { BindingPlan } from '../plan/binding-plan.js';
import { AdapterState } from '../state/adapter-state.js';
import type { Mapping } from '../state/adapter-state.js';
import { beyondLimits } from '../plan/limits.js';
import { keptFor } from '../state/process-wide.js';
import { throwAny } from '../host/refusal.js';
import { withHostRegistrations } from '../state/host-registrations.js';

/** The scans that one container has taken, oldest first. */
interface History {
  readonly plans: BindingPlan[];
  scanning: boolean;
}

/** Makes any container a target for `into()`. */
export function createTarget(adapter: Adapter, options?: AdapterOptions): AdapterTarget {
  const call = 'createTarget';
  const { name, container, lifetimes, has, bind } = requireObject(call, 'an adapter', adapter);
  requireText(call, "the container's name", name);
  if (Object(container) !== container) throw badArgument(call, 'the container', container);
  if (!Array.isArray(lifetimes)) throw badArgument(call, 'an array of lifetimes', lifetimes);
  const host: HostContainer = {
    name,
    container,
    lifetimes: lifetimes.map((lifetime) => requireLifetime(call, lifetime)),
    has: requireFunction(call, has).bind(adapter),
    bind: requireFunction(call, bind).bind(adapter),
  };
  return targetFor(host, readMappings(call, requireOptions(call, ['identifiers'], options).identifiers));
}

/** Checks by shape, since the container may come from another copy of its package. */
export function requireContainer<T>(call: string, wanted: string, method: string, given: T): T {
  if (typeof (given as Record<string, unknown> | undefined)?.[method] !== 'function')
    throw badArgument(call, wanted, given);
  return given;
}

export function targetFor(host: HostContainer, mappings: readonly Mapping[]): AdapterTarget {
  const history = keptFor<History>(host.container, () => ({ plans: [], scanning: false }));
  // After a reset, or a return to a snapshot, the container no longer holds what the latest scans bound.
  const latest = (): BindingPlan | undefined =>
    history.plans.findLast(({ pending }) => host.has(pending.state.mark));
  const newScan = (): PendingScan => {
    const state = new AdapterState(latest()?.pending.state);
    state.mappings = [...state.mappings, ...mappings];
    return new PendingScan(host, state);
  };
  // Copying the ledger takes time, and identifierOf may be called for each request.
  let view: { readonly plan: BindingPlan | undefined; readonly pending: PendingScan } | undefined;
  return {
    '~open'(): Transaction {
      if (history.scanning) {
        const message = withHints(
          'Another scan is still changing this container.',
          'Await one scan before the next.',
        );
        throw new ScanwireError('scan-in-progress', message);
      }
      const pending = newScan();
      const transaction = withHostRegistrations(pending, pending.state.services['~open']() as Transaction);
      history.scanning = true;
      return Object.assign(transaction, {
        async commit(): Promise<void> {
          const plan: BindingPlan = await commit(pending, () => latest() ?? plan);
          history.plans.splice(history.plans.indexOf(latest()!) + 1, Infinity, plan);
          const { mark } = pending.state;
          host.bind(part({ id: mark, lifetime: 'transient', needs: [], build: () => true }));
          history.scanning = false;
        },
        // Only the draft has changed, and it is dropped.
        rollback: () => void (history.scanning = false),
      });
    },
    identifierOf<T>(service: Injectable<T>) {
      const plan = latest();
      if (!view || view.plan !== plan) view = { plan, pending: newScan() };
      return identifierOf(service, view.pending, plan) as string | symbol | AbstractClass<T>;
    },
  };
}

async function commit(pending: PendingScan, latest: () => BindingPlan): Promise<BindingPlan> {
  const { host, state } = pending;
  const graph = new ScanGraph(pending);
  throwAny(host, [...graph.problems(), ...beyondLimits(graph, host)]);
  const plan = new BindingPlan(pending, graph, latest);
  throwAny(host, plan.problems);
  const changes = new BindingChanges(plan);
  throwAny(host, changes.problems);
  await changes.release();
  changes.apply();
  // A contract keeps its meaning, even when a later scan reads a namesake.
  const { types } = state.contents;
  const settled = state.mappings.map(([wanted, id]): Mapping => [
    { ...wanted, type: types.bind(wanted.type) },
    id,
  ]);
  state.mappings = [...new Map(settled.map((each) => [pending.identifiers.textOf(each[0]), each])).values()];
  return plan;
}

function identifierOf(
  service: unknown,
  { identifiers, state }: PendingScan,
  plan: BindingPlan | undefined,
): Identifier {
  const asked = wantedBy('identifierOf', service);
  const wanted = plan?.graph.simplest(asked) ?? asked;
  const { type } = wanted;
  const isUnread = isContract(type) && !declarationOf(state.contents.types.bind(type));
  if (!isUnread || identifiers.isMapped(wanted) || state.addresses.has(identifiers.textOf(wanted)))
    return identifiers.addressOf(wanted).id;
  const message = withHints(
    `No scan into this container has read a type named "${type.name}".`,
    `Ask after the scan, or choose its identifier beforehand: { identifiers: { ${type.name}: … } }.`,
  );
  throw new ScanwireError('unknown-contract', message, { service: type });
}
