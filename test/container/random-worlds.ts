// Random applications as plain data, and the way to register one in a collection.
import fc from 'fast-check';
import { all, input, keyed, optional, token, use } from 'scanwire';
import { classNamed, collection } from './stand-ins.js';

export const TOKENS = [0, 1, 2, 3].map((at) => token(`S${at}`));
const service = fc.nat(TOKENS.length - 1);
const key = fc.constantFrom(undefined, undefined, undefined, '__proto__');
const request = { service, key, how: fc.constantFrom('one', 'optional', 'optional', 'all', 'all') };
const needs = fc.array(fc.record(request), { maxLength: 4 });
const lifetime = fc.constantFrom('singleton', 'scoped', 'transient', 'transient');
const sometimes = fc.constantFrom(false, false, true);
const serials = fc.array(fc.nat(30), { maxLength: 3 });

// A part needs only services with lower numbers, so that there is no cycle.
const named = (prefix) => (parts) =>
  parts.map((part, at) => ({
    ...part,
    name: prefix + at,
    needs: part.needs.filter((each) => each.service < part.service),
  }));

export const worlds = fc.record({
  isAsync: fc.boolean(),
  registrations: fc
    .array(
      fc.record({
        ...{ service, key, lifetime, needs, isFactory: sometimes },
        dispose: fc.constantFrom(undefined, undefined, undefined, false, 'custom'),
        /** A class gets its needs inside one named argument, `{ items: [use(…)] }`. */
        isNested: sometimes,
        /** A class gets input('secret') after its needs. */
        takesInput: sometimes,
      }),
      { minLength: 4, maxLength: 10 },
    )
    .map(named('R')),
  decorators: fc
    .array(fc.record({ service, key, needs, lifetime: fc.constantFrom(undefined, 'transient') }), {
      maxLength: 3,
    })
    .map(named('D')),
  /** Fake classes, put in after the decorators. */
  overrides: fc
    .array(fc.record({ service, key, needs, decorators: fc.boolean() }), { maxLength: 2 })
    .map(named('F')),
  failures: fc.record({ making: serials, disposing: serials }),
  requests: fc.array(fc.tuple(fc.nat(2), fc.record(request)), { minLength: 6, maxLength: 16 }),
});

export function inputsOf({ registrations }) {
  return registrations.some((part) => part.takesInput && !part.isFactory) ? { secret: { id: 'secret' } } : {};
}

export function ask(provider, { service, key, how }, isAsync) {
  if (!isAsync) return provider[{ one: 'get', optional: 'tryGet', all: 'getAll' }[how]](TOKENS[service], key);
  if (how === 'optional' && !provider.has(TOKENS[service], key)) return undefined;
  return provider[how === 'all' ? 'getAllAsync' : 'getAsync'](TOKENS[service], key);
}

function entryOf({ service, key, how }) {
  if (how === 'all') return all(TOKENS[service], key);
  const one = keyed(TOKENS[service], key ?? null);
  return how === 'optional' ? optional(one) : one;
}

export function register({ registrations, decorators, overrides, isAsync }, workshop) {
  const classOf = (name, ...inject) => {
    const type = class extends classNamed(name, ...inject) {
      made = Object.assign(this, workshop.make(name, this.args));
    };
    return Object.defineProperty(type, 'name', { value: name });
  };
  const nestingClassOf = (name) => {
    const type = class {
      constructor(parts) {
        Object.assign(this, workshop.make(name, [parts]));
      }
    };
    return Object.defineProperty(type, 'name', { value: name });
  };

  const services = collection();
  for (const part of registrations) {
    const { name, service, key, lifetime, needs } = part;
    const dispose = part.dispose === 'custom' ? (made) => workshop.end(made) : part.dispose;
    const make = (from, _, consumer) =>
      workshop.make(
        name,
        needs.map((each) => ask(from, each, false)),
        consumer?.name,
      );
    const makeAsync = async (from, _, consumer) => {
      const args = [];
      for (const each of needs) args.push(await ask(from, each, true));
      return workshop.make(name, args, consumer?.name);
    };
    const add = { singleton: 'addSingleton', scoped: 'addScoped', transient: 'addTransient' }[lifetime];
    const entries = [...needs.map(entryOf), ...(part.takesInput ? [input('secret')] : [])];
    if (part.isFactory && isAsync)
      services.addAsyncFactory(TOKENS[service], makeAsync, { key, lifetime, dispose });
    else if (part.isFactory) services.addFactory(TOKENS[service], make, { key, lifetime, dispose });
    else if (!part.isNested) services[add](TOKENS[service], classOf(name, ...entries), { key, dispose });
    else
      services[add](TOKENS[service], nestingClassOf(name), {
        key,
        dispose,
        args: { parts: { items: entries.map(use) } },
      });
  }
  for (const { name, service, key, lifetime, needs } of decorators)
    services.tryDecorate(TOKENS[service], classOf(name, TOKENS[service], ...needs.map(entryOf)), {
      key,
      lifetime,
    });
  for (const { name, service, key, needs, decorators } of overrides) {
    if (services.has(TOKENS[service], key))
      services.override(
        TOKENS[service],
        { class: classOf(name, ...needs.map(entryOf)) },
        { key, decorators },
      );
  }
  return services;
}
