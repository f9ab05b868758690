import fc from 'fast-check';
import { all, keyed, optional, token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { ReferenceContainer, Workshop, idOf } from './reference-model.js';
import { classNamed, collection } from './stand-ins.js';

const TOKENS = [0, 1, 2, 3].map((at) => token(`S${at}`));
const service = fc.nat(TOKENS.length - 1);
const key = fc.constantFrom(undefined, undefined, undefined, '__proto__');
const need = fc.record({ service, key, how: fc.constantFrom('one', 'optional', 'optional', 'all', 'all') });
const needs = fc.array(need, { maxLength: 4 });
const lifetime = fc.constantFrom('singleton', 'scoped', 'transient', 'transient');
const serials = fc.array(fc.nat(30), { maxLength: 3 });

// A part needs only services with lower numbers, so that there is no cycle.
const named = (prefix) => (parts) =>
  parts.map((part, at) => ({
    ...part,
    name: prefix + at,
    needs: part.needs.filter((each) => each.service < part.service),
  }));

const worlds = fc.record({
  isAsync: fc.boolean(),
  registrations: fc
    .array(fc.record({ service, key, lifetime, needs, isFactory: fc.constantFrom(false, false, true) }), {
      minLength: 4,
      maxLength: 10,
    })
    .map(named('R')),
  decorators: fc
    .array(fc.record({ service, key, needs, lifetime: fc.constantFrom(undefined, 'transient') }), {
      maxLength: 3,
    })
    .map(named('D')),
  failures: fc.record({ making: serials, disposing: serials }),
  requests: fc.array(fc.tuple(fc.nat(2), need), { minLength: 6, maxLength: 16 }),
});

function ask(provider, { service, key, how }, isAsync) {
  if (!isAsync) return provider[{ one: 'get', optional: 'tryGet', all: 'getAll' }[how]](TOKENS[service], key);
  if (how === 'optional' && !provider.has(TOKENS[service], key)) return undefined;
  return provider[how === 'all' ? 'getAllAsync' : 'getAsync'](TOKENS[service], key);
}

function entryOf({ service, key, how }) {
  if (how === 'all') return all(TOKENS[service], key);
  const one = keyed(TOKENS[service], key ?? null);
  return how === 'optional' ? optional(one) : one;
}

function register({ registrations, decorators, isAsync }, workshop) {
  const classOf = (name, ...inject) =>
    class extends classNamed(name, ...inject) {
      made = Object.assign(this, workshop.make(name, this.args));
    };
  const services = collection();
  for (const { name, service, key, lifetime, needs, isFactory } of registrations) {
    const make = (from) =>
      workshop.make(
        name,
        needs.map((each) => ask(from, each, false)),
      );
    const makeAsync = async (from) => {
      const args = [];
      for (const each of needs) args.push(await ask(from, each, true));
      return workshop.make(name, args);
    };
    const add = { singleton: 'addSingleton', scoped: 'addScoped', transient: 'addTransient' }[lifetime];
    if (!isFactory) services[add](TOKENS[service], classOf(name, ...needs.map(entryOf)), { key });
    else if (isAsync) services.addAsyncFactory(TOKENS[service], makeAsync, { key, lifetime });
    else services.addFactory(TOKENS[service], make, { key, lifetime });
  }
  for (const { name, service, key, lifetime, needs } of decorators)
    services.tryDecorate(TOKENS[service], classOf(name, TOKENS[service], ...needs.map(entryOf)), {
      key,
      lifetime,
    });
  return services;
}

const outcomeOf = (work) => (async () => work())().then(idOf, (error) => error.code ?? Promise.reject(error));
const failuresIn = (scope) =>
  scope.dispose().then(
    () => 0,
    (error) => error.problems.length,
  );
const scopesOf = (provider, root = provider) => [provider.createScope(), provider.createScope(), root];

describe('a random graph', () => {
  it('builds, resolves, fails and is disposed exactly as the reference model says', async () => {
    const seen = { rejected: 0, disposed: 0, injected: 0 };
    const property = fc.asyncProperty(worlds, async (world) => {
      const [actual, expected] = [new Workshop(world.failures), new Workshop(world.failures)];
      const model = new ReferenceContainer(world, expected);
      const services = register(world, actual);
      if (!model.isValid) {
        seen.rejected++;
        expect(await outcomeOf(() => services.build())).toBe('invalid-wiring');
        return;
      }
      const [scopes, modelScopes] = [scopesOf(services.build()), scopesOf(model, model.root)];
      for (const [at, need] of world.requests) {
        actual.log.push(await outcomeOf(() => ask(scopes[at], need, world.isAsync)));
        expected.log.push(await outcomeOf(() => model.lookUp(need, modelScopes[at])));
      }
      for (const scope of scopes) actual.log.push(await failuresIn(scope));
      for (const scope of modelScopes) expected.log.push(await model.dispose(scope));
      expect(actual.log).toEqual(expected.log);
      seen.disposed += actual.log.filter((line) => /^dispose/.test(line)).length;
      seen.injected += actual.log.filter((line) => line === 'injected').length;
    });
    await fc.assert(property, { seed: 1, numRuns: 1000 });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(100);
  });

  it('under overlapping requests makes each singleton once, and disposes everything once, consumers first', async () => {
    const property = fc.asyncProperty(worlds, async (drawn) => {
      const world = { ...drawn, isAsync: true };
      fc.pre(new ReferenceContainer(world).isValid);
      const workshop = new Workshop(world.failures);
      const scopes = scopesOf(register(world, workshop).build());
      const outcomes = await Promise.all(
        world.requests.map(([at, need]) => outcomeOf(() => ask(scopes[at], need, true))),
      );
      for (const scope of scopes) await failuresIn(scope);

      expect(outcomes).not.toContain('cycle');
      const idsIn = (verb) =>
        workshop.log.filter((line) => line.startsWith(verb)).map((line) => line.match(/\w+#\d+/g));
      const [made, disposed] = [idsIn('make'), idsIn('dispose').flat()];
      expect(disposed.toSorted()).toEqual(made.map(([id]) => id).sort());
      for (const [id, ...used] of made)
        for (const each of used) expect(disposed.indexOf(id)).toBeLessThan(disposed.indexOf(each));
      for (const { name } of world.registrations.filter((each) => each.lifetime === 'singleton'))
        expect(disposed.filter((id) => id.startsWith(`${name}#`)).length).toBeLessThan(2);
    });
    await fc.assert(property, { seed: 2, numRuns: 500 });
  });

  it('of classes is rejected exactly when it has a cycle, and each path shown is one', () => {
    const graphs = fc.array(fc.array(fc.nat(5), { maxLength: 2 }), { minLength: 6, maxLength: 6 });
    const property = fc.property(graphs, (edges) => {
      const classes = edges.map((_, at) => classNamed(`${at}`));
      const services = collection();
      for (const [at, type] of classes.entries())
        services.addTransient(type, { inject: edges[at].map((to) => classes[to]) });
      const goesOn = (at, steps) => steps === 0 || edges[at].some((to) => goesOn(to, steps - 1));
      let problems = [];
      try {
        services.build();
      } catch (error) {
        ({ problems } = error);
      }
      expect(problems.length > 0).toBe(edges.some((_, at) => goesOn(at, edges.length)));
      for (const { path } of problems) {
        expect(path.slice(0, -1)).toContain(path.at(-1));
        for (const [at, step] of path.slice(1).entries()) expect(edges[path[at]]).toContain(Number(step));
      }
    });
    fc.assert(property, { seed: 3, numRuns: 500 });
  });
});
