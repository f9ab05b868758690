import { beforeAll, describe, expect, it } from 'vitest';
import { Project } from '../../support/project.js';

const PRELUDE = `
import { ServiceCollection, all, contract, scan, token } from 'scanwire';
const services = new ServiceCollection();
const link = (...inject) => class Link { static inject = inject; constructor() { this.next = arguments[0]; } };
const codesOf = async (work) => {
  try { await work(); } catch (error) { return [...new Set((error.problems?.length ? error.problems : [error]).map((each) => each.code ?? each.name))]; }
};`;

let project;
beforeAll(() => void (project = new Project().install()));

/** What a script returns, in a process of its own with a small heap. The project limits its time. */
function resultOf(script, ...flags) {
  project.write({ 'main.js': `${PRELUDE}\nconsole.log(JSON.stringify(await (async () => {${script}})()));` });
  return JSON.parse(project.run('--max-old-space-size=192', ...flags, 'main.js'));
}

describe('memory', () => {
  it('stays flat over a million scopes', () => {
    const { disposed, growth } = resultOf(
      `let disposed = 0;
      class Unit { dispose() { disposed++; } }
      const [Input, Made] = [token('Input'), token('Made')];
      const Handler = link(Unit, Input, Made);
      services.addScoped(Unit).addScopeInput(Input).addTransient(Handler).addValue(contract('Clock'), 1);
      services.addFactory(Made, () => ({}), { lifetime: 'scoped' }).addAsyncFactory(contract('Late'), async () => ({}));
      const provider = services.build();
      async function heapAfter(scopes) {
        for (let at = 0; at < scopes; at++) {
          const scope = provider.createScope().provide(Input, {});
          scope.get(Handler);
          scope.tryGet(Made, at);
          if (at % 10 === 0) await scope.getAsync(contract('Late'));
          await scope.dispose();
        }
        gc();
        return process.memoryUsage().heapUsed;
      }
      const before = await heapAfter(20_000);
      return { growth: (await heapAfter(1_000_000)) - before, disposed, alive: provider.has(Unit) };`,
      '--expose-gc',
    );
    expect(disposed).toBe(1_020_000);
    expect(growth).toBeLessThan(1_000_000);
  });
});

describe('validation', () => {
  // V8's block counters give the work done inside the package, the same on any machine.
  const workFor = (sizes, register) =>
    resultOf(
      `
      const session = new (await import('node:inspector/promises')).Session();
      session.connect();
      await session.post('Profiler.enable');
      await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
      const works = [];
      for (const size of ${JSON.stringify(sizes)}) {
        const services = new ServiceCollection();
        ${register}
        await session.post('Profiler.takePreciseCoverage');
        const codes = await codesOf(() => services.build());
        const scripts = (await session.post('Profiler.takePreciseCoverage')).result.filter(({ url }) => url.includes('/scanwire/'));
        const ranges = scripts.flatMap((script) => script.functions).flatMap((each) => each.ranges);
        works.push({ codes, work: ranges.reduce((sum, range) => sum + range.count, 0) });
      }
      return works;`,
      '--no-opt',
    );
  const diamonds = (bottom, top) => `
    let layer = [link()];
    ${bottom}
    for (let level = 0; level < size; level++) {
      layer = Array.from({ length: 8 }, () => link(...layer));
      for (const type of layer) services.addTransient(type);
    }
    services.${top}(link(...layer));`;

  it.each([
    ['sound diamonds', diamonds('services.addScoped(layer[0]);', 'addScoped'), undefined],
    ['diamonds over a missing service', diamonds('', 'addScoped'), ['missing-service']],
    [
      'diamonds under a singleton',
      diamonds('services.addScoped(layer[0]);', 'addSingleton'),
      ['captive-dependency'],
    ],
    [
      'classes that each miss a service',
      `for (let at = 0; at < size * 8; at++) services.addTransient(link(token('T' + at)));`,
      ['missing-service'],
    ],
  ])('does work in proportion to the number of %s', (_what, register, codes) => {
    const [small, large] = workFor([50, 200], register);
    expect(large.codes).toEqual(codes);
    expect(large.work / small.work).toBeGreaterThan(2);
    expect(large.work / small.work).toBeLessThan(5);
  });
});

describe('a long chain', () => {
  const chain = (length, bottom, step) => `
    let top = token('Bottom');
    services.${bottom};
    for (let at = 1; at < ${length}; at++) { const below = top; ${step}; }
    const lengthOf = (item) => { let length = 0; for (; item; item = [item.next].flat()[0]) length++; return length; };`;
  const VALUE = 'addValue(top, {})';
  const STEPS = {
    classes: 'services.addTransient(top = link(below))',
    'scoped classes': 'services.addScoped(top = link(below))',
    lists: 'services.addTransient(top = link(all(below)))',
    decorators: 'services.decorate(top, link(top), { lifetime: "transient" })',
    factories: 'services.addFactory(top = token("T"), (from) => ({ next: from.get(below) }))',
  };
  const LOOKUPS = `const provider = services.build();
    return [...new Set(Array.from({ length: 150 }, () => lengthOf(provider.createScope().get(top))))];`;

  it.each(Object.keys(STEPS))('of 1,000 %s resolves, cold and hot', (kind) => {
    expect(resultOf(chain(1000, VALUE, STEPS[kind]) + LOOKUPS)).toEqual([1000]);
  });

  it.each([
    STEPS.classes,
    'services.addAsyncFactory(top = token("T"), async (from) => ({ next: await from.getAsync(below) }))',
  ])('of 1,000 resolves over an async factory (%#)', (step) => {
    const script = chain(1000, 'addAsyncFactory(top, async () => ({}))', step);
    expect(resultOf(`${script} return lengthOf(await services.build().getAsync(top));`)).toBe(1000);
  });

  it.each(['classes', 'lists'])('of %s resolves right up to the limit', (kind) => {
    const limit = resultOf(`${chain(5000, VALUE, STEPS[kind])}
      try { services.build(); } catch ({ problems }) { return problems[0].limit; }`);
    expect(resultOf(chain(limit, VALUE, STEPS[kind]) + LOOKUPS)).toEqual([limit]);
  });

  it.each(['classes', 'factories'])('of 20,000 %s is a clear error, not a stack overflow', (kind) => {
    const message = resultOf(`${chain(20_000, VALUE, STEPS[kind])}
      try { services.build().get(top); } catch (error) { return (error.problems?.[0] ?? error).code + ': ' + error.message; }`);
    expect(message).toMatch(/^limit-exceeded: [^]*longer than the limit of \d+/);
    expect(message.length).toBeLessThan(2000);
  });
});

describe('ever-growing generics', () => {
  it.each([
    'next: Store<T[]>',
    'one: Store<T[]>, other: Store<Box<T>>',
    'next: Store<Pair<T, T>>',
    'next: () => Store<Box<T>>',
  ])('end in a clear error for a class that takes %s', (parameters) => {
    project.write({
      'growing/store.js': 'export class Growing {}\nexport class User {}',
      'growing/store.d.ts': `export interface Store<T> {}\nexport interface Box<T> {}\nexport interface Pair<A, B> {}
          export declare class Growing<T> implements Store<T> { constructor(${parameters}); }
          export declare class User { constructor(store: Store<string>); }`,
    });
    const message = resultOf(`
        await scan(import.meta, { cache: false }).from('growing').addClasses().asSelfWithInterfaces().into(services);
        try { services.build(); } catch ({ problems }) { return problems.map((each) => each.code + ': ' + each.message).join(); }`);
    expect(message).toMatch(/^limit-exceeded: Growing is asked for with ever larger type arguments/);
  });
});

describe('where code generation is forbidden', () => {
  it('hot services behave the same', () => {
    const script = `
      let attempts = 0, serial = 0;
      globalThis.Function = new Proxy(Function, { construct: (target, args) => (attempts++, new target(...args)) });
      const log = [];
      const part = (...inject) => class { static inject = inject; id = serial++; dispose() { log.push(-this.id); }
        constructor() { log.push([...arguments].flat().map((each) => each.id)); } };
      const [Single, Unit, Item] = [part(), part(), token('Item')], Top = part(Single, Unit, all(Item));
      services.addSingleton(Single).addScoped(Unit).addTransient(Item, part(Unit)).decorate(Item, part(Item)).addTransient(Top);
      const provider = services.build();
      for (let at = 0; at < 300; at++) {
        const scope = provider.createScope();
        scope.get(Top);
        scope.getAll(Item);
        await scope.dispose();
      }
      return { log, attempts };`;
    const [free, forbidden] = [resultOf(script), resultOf(script, '--disallow-code-generation-from-strings')];
    expect(forbidden.log).toEqual(free.log);
    expect(free.log).toHaveLength(300 * 12 + 1);
    expect([free.attempts > 1, forbidden.attempts]).toEqual([true, 1]);
  });
});
