import type { Plan } from '../../container/internal.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import type { Registration } from '../../model/registration.js';
import { nameOf } from '../../model/service.js';
import { filledBy } from './problems.js';

/** Set by `@options()`. A `static options` alone proves nothing, since any class may have one. */
export const OPTIONS_MARK: symbol = Symbol.for('scanwire.options');

/**
 * A broad rule may register an options class as a plain class, which then has only its defaults. Throws when a consumer
 * gets such an instance, or when it hides the filled one.
 */
export function requireFilled({ contents, entries }: Plan): void {
  const fills = (each: Registration): unknown => each.kind === 'factory' && filledBy(each.factory);
  const bound = new Set(contents.registrations.map(fills));
  const taken = new Set([...entries.values()].flatMap(({ edges }) => edges.map(({ to }) => to)));
  for (const [{ class: type, origin, service, key }, node] of entries) {
    if (!type || !origin || !(bound.has(type) || Object.hasOwn(type, OPTIONS_MARK))) continue;
    if (!taken.has(node) && !contents.index.family(service, key).some(fills)) continue;
    const message = withHints(
      `${node.name} is an options class, but rule ${origin.rule} registers it as a plain class, which gets no settings.`,
      'Leave it out of that rule, with except().',
      !bound.has(type) && `Bind it with addOptions(services, ${node.name}).`,
      service !== type && `To serve ${nameOf(service)} with it, give its binding an "as".`,
    );
    throw new ScanwireError('unfilled-options', message, { class: type, service });
  }
}
