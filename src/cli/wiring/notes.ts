import type { CollectionState } from '../../container/internal.js';
import { injectionsIn } from '../../model/dependency.js';
import type { Registration } from '../../model/registration.js';
import { nameOf } from '../../model/service.js';
import { nameDependency } from './naming.js';

/** What the wiring says of a registration beyond its service, class and lifetime. Never shows a value. */
export function notesOf(registration: Registration, { classArguments }: CollectionState): string[] {
  const { origin, primary, override, dispose, plugin } = registration;
  const calls =
    registration.kind === 'class' ? [registration, ...(classArguments.get(registration.class) ?? [])] : [];
  const given = Object.entries<unknown>(Object.assign({}, ...calls.map(({ args }) => args)))
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => [name, injected(value)].filter(Boolean).join(' from '));
  const source = registration.kind === 'value' && injected(registration.value);
  return [
    override && 'override',
    origin?.drawnBy && `drawn in by ${nameOf(origin.drawnBy)}`,
    origin?.preference !== undefined && 'preferred',
    primary && 'primary',
    plugin && `plugin ${plugin}`,
    source && `from ${source}`,
    given.length > 0 && `arguments: ${given.join(', ')}`,
    dispose !== undefined && (dispose ? 'dispose: a function' : 'dispose: false'),
  ].filter((note): note is string => Boolean(note));
}

function injected(value: unknown): string {
  return injectionsIn(value).map(nameDependency).join(' and ');
}
