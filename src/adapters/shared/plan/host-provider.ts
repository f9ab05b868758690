import { requireService } from '../../../model/service.js';
import type { Service } from '../../../model/service.js';
import type { ServiceProvider } from '../../../model/provider.js';
import type { PendingScan } from '../state/pending-scan.js';
import type { ScanGraph } from './scan-graph.js';
import type { Resolve, Wanted } from '../host/host-container.js';
import type { Address } from '../state/adapter-state.js';
import { unsupported } from '../host/refusal.js';

/** What one scan has settled about where things are. */
interface Settled {
  readonly pending: PendingScan;
  readonly graph: ScanGraph;
  readonly winners: ReadonlyMap<string, Address>;
}

/** The provider that modules' factories and decorator functions get: look-ups in the container, by service. */
export function providerOver(latest: () => Settled, resolve: Resolve): ServiceProvider {
  const { pending, graph, winners } = latest();
  const { host, identifiers, state } = pending;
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
    return Boolean(address && pending.holds(address));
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
