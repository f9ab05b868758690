import {
  badArgument,
  requireFunction,
  requireObject,
  requireOptions,
  requireText,
} from '../../model/arguments.js';
import type { Injectable } from '../../model/dependency.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { requireLifetime } from '../../model/registration.js';
import { declarationOf, isContract } from '../../model/service.js';
import type { AbstractClass } from '../../model/service.js';
import type { Transaction } from '../../model/target.js';
import type { Adapter, AdapterOptions, AdapterTarget, Identifier } from './adapter.js';
import { Changes } from './changes.js';
import { Draft } from './draft.js';
import { Graph } from './graph.js';
import { part } from './host.js';
import type { Host } from './host.js';
import { readMappings, wantedBy } from './identifiers.js';
import { Layout } from './layout.js';
import { Ledger } from './ledger.js';
import type { Mapping } from './ledger.js';
import { beyondLimits } from './limits.js';
import { keptFor } from './process-wide.js';
import { throwAny } from './refusal.js';
import { seeing } from './transaction.js';

/** The scans that one container has taken, oldest first. */
interface History {
  readonly layouts: Layout[];
  scanning: boolean;
}

/** Makes any container a target for `into()`. */
export function createTarget(adapter: Adapter, options?: AdapterOptions): AdapterTarget {
  const call = 'createTarget';
  const { name, container, lifetimes, has, bind } = requireObject(call, 'an adapter', adapter);
  requireText(call, "the container's name", name);
  if (Object(container) !== container) throw badArgument(call, 'the container', container);
  if (!Array.isArray(lifetimes)) throw badArgument(call, 'an array of lifetimes', lifetimes);
  const host: Host = {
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

export function targetFor(host: Host, mappings: readonly Mapping[]): AdapterTarget {
  const history = keptFor<History>(host.container, () => ({ layouts: [], scanning: false }));
  // After a reset, or a return to a snapshot, the container no longer holds what the latest scans bound.
  const latest = (): Layout | undefined =>
    history.layouts.findLast(({ draft }) => host.has(draft.ledger.mark));
  const newDraft = (): Draft => {
    const ledger = new Ledger(latest()?.draft.ledger);
    ledger.mappings = [...ledger.mappings, ...mappings];
    return new Draft(host, ledger);
  };
  // Copying the ledger takes time, and identifierOf may be called for each request.
  let view: { readonly layout: Layout | undefined; readonly draft: Draft } | undefined;
  return {
    '~open'(): Transaction {
      if (history.scanning) {
        const message = withHints(
          'Another scan is still changing this container.',
          'Await one scan before the next.',
        );
        throw new ScanwireError('scan-in-progress', message);
      }
      const draft = newDraft();
      const transaction = seeing(draft, draft.ledger.services['~open']() as Transaction);
      history.scanning = true;
      return Object.assign(transaction, {
        async commit(): Promise<void> {
          const layout: Layout = await commit(draft, () => latest() ?? layout);
          history.layouts.splice(history.layouts.indexOf(latest()!) + 1, Infinity, layout);
          const { mark } = draft.ledger;
          host.bind(part({ id: mark, lifetime: 'transient', needs: [], build: () => true }));
          history.scanning = false;
        },
        // Only the draft has changed, and it is dropped.
        rollback: () => void (history.scanning = false),
      });
    },
    identifierOf<T>(service: Injectable<T>) {
      const layout = latest();
      if (!view || view.layout !== layout) view = { layout, draft: newDraft() };
      return identifierOf(service, view.draft, layout) as string | symbol | AbstractClass<T>;
    },
  };
}

async function commit(draft: Draft, latest: () => Layout): Promise<Layout> {
  const { host, ledger } = draft;
  const graph = new Graph(draft);
  throwAny(host, [...graph.problems(), ...beyondLimits(graph, host)]);
  const layout = new Layout(draft, graph, latest);
  throwAny(host, layout.problems);
  const changes = new Changes(layout);
  throwAny(host, changes.problems);
  await changes.release();
  changes.apply();
  // A contract keeps its meaning, even when a later scan reads a namesake.
  const { types } = ledger.contents;
  const settled = ledger.mappings.map(([wanted, id]): Mapping => [
    { ...wanted, type: types.bind(wanted.type) },
    id,
  ]);
  ledger.mappings = [...new Map(settled.map((each) => [draft.identifiers.textOf(each[0]), each])).values()];
  return layout;
}

function identifierOf(
  service: unknown,
  { identifiers, ledger }: Draft,
  layout: Layout | undefined,
): Identifier {
  const asked = wantedBy('identifierOf', service);
  const wanted = layout?.graph.simplest(asked) ?? asked;
  const { type } = wanted;
  const isUnread = isContract(type) && !declarationOf(ledger.contents.types.bind(type));
  if (!isUnread || identifiers.isMapped(wanted) || ledger.addresses.has(identifiers.textOf(wanted)))
    return identifiers.addressOf(wanted).id;
  const message = withHints(
    `No scan into this container has read a type named "${type.name}".`,
    `Ask after the scan, or choose its identifier beforehand: { identifiers: { ${type.name}: … } }.`,
  );
  throw new ScanwireError('unknown-contract', message, { service: type });
}
