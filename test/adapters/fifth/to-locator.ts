import { createTarget } from 'scanwire/adapter';
import type { AdapterOptions, Need } from 'scanwire/adapter';
import type { Locator } from './locator.js';

export function toLocator(locator: Locator, options?: AdapterOptions) {
  const resolve = ({ id, optional }: Need) =>
    optional && !locator.factories.has(id) ? undefined : locator.get(id);
  return createTarget(
    {
      name: 'Locator',
      container: locator,
      lifetimes: ['singleton', 'transient'],
      has: (id) => locator.factories.has(id),
      bind({ id, lifetime, create, dispose }) {
        let kept: [unknown] | undefined;
        const once = () => {
          if (kept) return kept[0];
          const [instance] = (kept = [create(resolve)]);
          locator.onClose.push(() => dispose?.(instance));
          return instance;
        };
        locator.factories.set(id, lifetime === 'singleton' ? once : () => create(resolve));
      },
    },
    options,
  );
}
