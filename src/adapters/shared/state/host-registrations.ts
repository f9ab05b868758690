import type { ServiceCollection } from '../../../container/internal.js';
import type { Registrations } from '../../../model/registration.js';
import { isService } from '../../../model/service.js';
import type { Transaction } from '../../../model/target.js';
import type { PendingScan } from './pending-scan.js';

/** Makes a transaction on the ledger's collection see the container too, and heed the container's decorators. */
export function withHostRegistrations(pending: PendingScan, inner: Transaction, nested = false): Transaction {
  const { host, state } = pending;
  const services = seeingCollection(pending, inner.services as ServiceCollection);
  const overrides: Partial<Transaction> = {
    services,
    has(service, key) {
      pending.seed(service, key);
      return inner.has(service, key);
    },
    decorate(request) {
      pending.seed(request.service, request.key);
      return inner.decorate(request);
    },
    add(proposed, strategy) {
      let registration = proposed;
      if (proposed.kind === 'class') {
        const adjusted = host.adjust?.(proposed, nested) ?? proposed;
        if (typeof adjusted === 'string') return adjusted;
        const { lifetime = adjusted.lifetime, external } = state.traitsOf(adjusted.class, host);
        registration = { ...adjusted, lifetime };
        if (
          external &&
          strategy === 'append' &&
          adjusted.service === adjusted.class &&
          adjusted.key === undefined
        )
          pending.adopt(adjusted.class);
      }
      pending.seed(registration.service, registration.key);
      return inner.add(
        registration,
        typeof strategy === 'function' ? (_: Registrations, each) => strategy(services, each) : strategy,
      );
    },
  };
  // By prototype, since the inner one reads some of its members afresh each time.
  return Object.assign(Object.create(inner) as Transaction, overrides);
}

/** The collection that modules and strategies get. Each call first learns what the container holds of its service. */
function seeingCollection(pending: PendingScan, collection: ServiceCollection): ServiceCollection {
  const seedFor = (method: PropertyKey, [first, ...rest]: readonly unknown[]): void => {
    const options = (method === 'add' ? first : rest.at(-1)) as
      { service?: unknown; key?: unknown } | undefined;
    const service = method === 'add' ? options?.service : first;
    const takesOptions = method !== 'withArguments' && (method !== 'addValue' || rest.length > 1);
    const key = method === 'has' || method === 'remove' ? rest[0] : takesOptions ? options?.key : undefined;
    if (isService(service)) pending.seed(service, key ?? undefined);
  };
  const view: ServiceCollection = new Proxy(collection, {
    get(target, name) {
      const member: unknown = Reflect.get(target, name);
      if (typeof member !== 'function' || name === 'constructor') return member;
      return (...args: unknown[]) => {
        seedFor(name, args);
        const result: unknown = member.apply(target, args);
        if (name === '~open') return withHostRegistrations(pending, result as Transaction, true);
        return result === target ? view : result;
      };
    },
  });
  return view;
}
