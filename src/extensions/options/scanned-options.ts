import type { CollectionState, Plan, PlanNode } from '../../container/internal.js';
import { planOf } from '../support.js';
import type { ScanwireError } from '../../model/errors.js';
import { append } from '../../model/lists.js';
import type { ServiceProvider } from '../../model/provider.js';
import { NO_DECORATORS, sameKey } from '../../model/registration.js';
import type { Registration } from '../../model/registration.js';
import { sameServiceAndKey } from '../../model/same-service.js';
import type { Class } from '../../model/service.js';
import { isOptionsClass, optionsRegistration } from './add-options.js';
import { readerOf } from './settings-reader.js';

/**
 * Binds the options classes that rules have registered as plain classes. Each gets a registration as itself, which
 * the container then puts behind all the services of that class.
 */
export function bindScannedOptions(contents: CollectionState): void {
  const bindings = new Map<unknown, Registration[]>();
  const scanned = new Map<Class, Registration[]>();
  for (const each of contents.registrations) append(bindings, readerOf(each)?.fills, each);
  for (const each of contents.registrations) {
    const { class: type, origin, override } = each;
    if (type && origin && !override && (bindings.has(type) || isOptionsClass(type)))
      append(scanned, type, each);
  }
  for (const [type, ofRules] of scanned) {
    const bound = bindings.get(type) ?? [];
    for (const each of ofRules) {
      const isBinding = (other: Registration): boolean => sameServiceAndKey(other, each, contents.types);
      if (each.service !== type && bound.some(isBinding)) contents.remove([each]);
      else if (!byHand(contents, type, each.key)) bind(contents, type, each, bound);
    }
  }
}

function byHand({ index }: CollectionState, type: Class, key: unknown): Registration | undefined {
  return index.family(type, key).findLast(({ origin }) => !origin);
}

/** `bound` are the registrations of `addOptions` for the class. */
function bind(
  contents: CollectionState,
  type: Class,
  ofRule: Registration,
  bound: readonly Registration[],
): void {
  const { key, plugin } = ofRule;
  const explicit =
    bound.find((each) => sameKey(each.key, key)) ?? bound.find((each) => each.key === undefined);
  // It is bound only under other keys, and nothing says which of those sections this one would be.
  if (!explicit && bound.length > 0) return contents.remove([ofRule]);

  const whenUnset = (error: ScanwireError, provider: ServiceProvider): object => {
    if (isTaken(type, planOf(provider)!)) throw error;
    return throwingOnUse(error);
  };
  const binding = explicit ?? { ...optionsRegistration(type, undefined, contents.types, whenUnset), plugin };
  let itself = byHand(contents, type, binding.key);
  if (!itself) {
    contents.add((itself = { ...binding, service: type, decorators: NO_DECORATORS }));
    const alias = aliasOf(itself, binding);
    if (explicit) contents.update((each) => (each === explicit ? alias : each));
    else if (contents.find(binding.service, binding.key).length === 0) contents.add(alias);
  }
  if (!sameKey(key, binding.key))
    contents.add(aliasOf(itself, { ...itself, key, decorators: NO_DECORATORS }));
}

/** Whether a parameter takes the options of a class, by any of its services. */
function isTaken(type: Class, { nodes }: Plan): boolean {
  const isAlias = ({ kind, registration: each }: PlanNode): boolean =>
    kind === 'factory' && each?.kind === 'factory' && (each.factory === passOn || !!each.origin);
  const isOptions = (node: PlanNode): boolean =>
    (node.registration && readerOf(node.registration)?.fills) === type ||
    (isAlias(node) && node.edges.some(({ to }) => isOptions(to)));
  return nodes.some((node) => !isAlias(node) && node.edges.some(({ to }) => isOptions(to)));
}

/** Stands in for options that lack settings and that no parameter takes. A direct lookup must not get them unfilled. */
function throwingOnUse(error: ScanwireError): object {
  const refuse = (): never => {
    throw error;
  };
  // A promise asks for `then`, and the container for the ways to dispose.
  const isAskedOfAll = (name: string | symbol): boolean =>
    typeof name === 'symbol' || name === 'then' || name === 'dispose';
  return new Proxy({}, { get: (_, name) => (isAskedOfAll(name) ? undefined : refuse()), ownKeys: refuse });
}

function passOn(_provider: unknown, _key: unknown, options: unknown): unknown {
  return options;
}

/** Takes the place of a registration, and gives the object of another. */
function aliasOf(target: Registration, { service, key, decorators, plugin }: Registration): Registration {
  return {
    kind: 'factory',
    service,
    key,
    decorators,
    plugin,
    lifetime: 'singleton',
    async: false,
    dispose: false,
    needs: [{ name: 'options', dependency: { kind: 'one', type: target.service, key: target.key } }],
    factory: passOn,
  };
}
