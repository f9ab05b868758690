import type { ServiceProvider } from '../../../model/provider.js';
import { requireService } from '../../../model/service.js';
import type { Service } from '../../../model/service.js';
import { isBoundAt } from '../host/host-container.js';
import type { Address, HostContainer, Resolve, Wanted } from '../host/host-container.js';
import { unsupported } from '../host/refusal.js';
import type { PendingScan } from '../state/pending-scan.js';
import type { InstanceAddresses } from './instance-addresses.js';
import type { ScanGraph } from './scan-graph.js';

/** The part of a `BindingPlan` that says where each service is bound. */
export interface SettledScan {
  readonly pending: PendingScan;
  readonly graph: ScanGraph;
  readonly instances: InstanceAddresses;
  readonly winners: ReadonlyMap<string, Address>;
}

/** Bound under each scan's private symbol, so that lookups at run time use the newest scan's plan. */
export interface LatestScan {
  readonly host: HostContainer;
  readonly plan: SettledScan;
}

export function latestScan(plan: SettledScan, resolve: Resolve): LatestScan {
  const { host, state } = plan.pending;
  const latest = host.linksAtStart ? undefined : resolve({ id: state.scanId, optional: true });
  return (latest as LatestScan | undefined) ?? { host, plan };
}

/** The provider that modules' factories and decorator functions get: lookups in the container, by service. */
export function providerOver({ host, plan }: LatestScan, resolve: Resolve): ServiceProvider {
  const { pending, graph, winners } = plan;
  const { identifiers, state } = pending;
  const wantedOf = (service: Service, key: unknown): Wanted =>
    graph.simplest({ type: requireService('get', service), key: key ?? undefined });
  const addressOf = (wanted: Wanted): Address | undefined =>
    winners.get(identifiers.textOf(wanted)) ?? identifiers.peek(wanted);

  const tryGet = (service: Service, key?: unknown): unknown => {
    const address = addressOf(wantedOf(service, key));
    return address && resolve({ ...address, optional: true });
  };
  const get = (service: Service, key?: unknown): unknown => {
    const found = tryGet(service, key);
    if (found === undefined) throw graph.missing({ type: service, key: key ?? undefined });
    return found;
  };
  const getAll = (service: Service, key?: unknown): unknown => {
    const wanted = wantedOf(service, key);
    const list = state.bindingSets.get(identifiers.textOf({ ...wanted, list: true }));
    if (list) return resolve(list.address);
    const address = identifiers.peek(wanted);
    const found = address && resolve({ ...address, optional: true, many: Boolean(host.several) });
    return found === undefined ? [] : host.several ? found : [found];
  };
  const has = (service: Service, key?: unknown): boolean => {
    const address = addressOf(wantedOf(service, key));
    return Boolean(address && isBoundAt(host, address));
  };
  const refused = ['getAsync', 'getAllAsync', 'create', 'createScope', 'dispose'].map((call) => [
    call,
    () => {
      const hint = 'Only get(), tryGet(), getAll() and has() are passed on to it.';
      throw unsupported(host, 'provider', [`A module calls provider.${call}()`, 'has no such call', hint]);
    },
  ]);
  return { get, tryGet, getAll, has, ...Object.fromEntries(refused) } as ServiceProvider;
}
