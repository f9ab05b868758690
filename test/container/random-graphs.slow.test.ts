import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { generateMaker } from '../../src/container/runtime/code-generation.js';
import { tiering } from '../../src/container/runtime/tiering.js';
import { ask, inputsOf, register, worlds } from './random-worlds.js';
import { ReferenceContainer, Workshop, idOf } from './reference-model.js';
import { classNamed, collection } from './stand-ins.js';

const outcomeOf = (work) => (async () => work())().then(idOf, (error) => error.code ?? Promise.reject(error));
const failuresIn = (scope) =>
  scope.dispose().then(
    () => 0,
    (error) => error.problems.length,
  );
const scopesOf = (provider, root = provider) => [provider.createScope(), provider.createScope(), root];

describe.each([
  ['cold', { hotAfter: 100, generate: generateMaker }],
  ['as generated code', { hotAfter: 0, generate: generateMaker }],
  ['as closures', { hotAfter: 0, generate: undefined }],
])('a random graph, %s,', (_, tier) => {
  beforeAll(() => void Object.assign(tiering, tier));

  it('builds, resolves, fails and is disposed exactly as the reference model says', async () => {
    const seen = {
      rejected: 0,
      disposed: 0,
      injected: 0,
      ended: 0,
      faked: 0,
      nested: 0,
      input: 0,
      consumer: 0,
    };
    const property = fc.asyncProperty(worlds, async (world) => {
      const [actual, expected] = [new Workshop(world.failures), new Workshop(world.failures)];
      const model = new ReferenceContainer(world, expected);
      const services = register(world, actual);
      if (!model.isValid) {
        seen.rejected++;
        expect(await outcomeOf(() => services.build({ inputs: inputsOf(world) }))).toBe('invalid-wiring');
        return;
      }
      const [scopes, modelScopes] = [
        scopesOf(services.build({ inputs: inputsOf(world) })),
        scopesOf(model, model.root),
      ];
      for (const [at, need] of world.requests) {
        actual.log.push(await outcomeOf(() => ask(scopes[at], need, world.isAsync)));
        expected.log.push(await outcomeOf(() => model.lookUp(need, modelScopes[at])));
      }
      for (const scope of scopes) actual.log.push(await failuresIn(scope));
      for (const scope of modelScopes) expected.log.push(await model.dispose(scope));
      expect(actual.log).toEqual(expected.log);
      const signs = {
        disposed: /^dispose/,
        injected: /^injected/,
        ended: /^end/,
        faked: /^make F/,
        nested: /\{/,
        input: /secret/,
        consumer: /for:R/,
      };
      for (const [name, sign] of Object.entries(signs))
        seen[name] += actual.log.filter((line) => sign.test(line)).length;
    });
    await fc.assert(property, { seed: 1, numRuns: 1000 });
    expect(Object.entries(seen).filter(([, times]) => times < 30)).toEqual([]);
  });

  it('under overlapping requests makes each singleton once, and disposes everything once, consumers first', async () => {
    const property = fc.asyncProperty(worlds, async (drawn) => {
      const world = {
        ...drawn,
        isAsync: true,
        registrations: drawn.registrations.map((part) => ({ ...part, dispose: undefined })),
      };
      fc.pre(new ReferenceContainer(world).isValid);
      const workshop = new Workshop(world.failures);
      const scopes = scopesOf(register(world, workshop).build({ inputs: inputsOf(world) }));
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
