import { all, input, optional, scan, token, use } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { thrownBy } from '../support/errors.js';
import { classNamed, collection, disposableNamed, problemsOf, unvalidated } from './stand-ins.js';

class Pipeline {
  constructor(readonly steps) {}
}
const withSteps = (steps) => collection().addTransient(Pipeline, { args: { steps } });
const problemsWith = (services, inputs) => thrownBy(() => services.build({ inputs })).problems;

describe('input()', () => {
  it('stands as an argument, nested or not, and each build has values of its own', () => {
    const services = withSteps({ first: input('a'), rest: [input('b'), 3] });
    expect(services.build({ inputs: { a: 0, b: null } }).get(Pipeline).steps).toEqual({
      first: 0,
      rest: [null, 3],
    });
    expect(
      withSteps(input('a'))
        .build({ inputs: { a: '' } })
        .get(Pipeline).steps,
    ).toBe('');
    expect(services.build({ inputs: { a: 1, b: 2 } }).get(Pipeline).steps).toEqual({
      first: 1,
      rest: [2, 3],
    });
  });

  it('stands in addValue, whole or nested, and is never disposed', async () => {
    const log = [];
    const [Database, Config, Alias] = [token('Database'), token('Config'), token('Alias')];
    const database = new (disposableNamed(log, 'Database'))();
    const provider = collection()
      .addValue(Database, input('database'))
      .addValue(Config, { database: input('database') })
      .addFactory(Alias, (from) => from.get(Database))
      .build({ inputs: { database } });
    expect(provider.get(Alias)).toBe(database);
    expect(provider.get(Config).database).toBe(database);
    expect(provider.createScope().get(Config)).toBe(provider.get(Config));
    await provider.dispose();
    expect(log).toEqual([]);
  });

  it('that is missing, undefined or misspelt fails the build, which never shows a value', () => {
    const services = withSteps(input('jwtSecret'));
    expect(problemsOf(services)).toMatchObject([
      { code: 'missing-input', input: 'jwtSecret', class: Pipeline },
    ]);
    expect(problemsWith(services, { jwtSecret: undefined })).toMatchObject([{ code: 'missing-input' }]);
    const problems = problemsWith(services, { jwtSecrett: 'hunter2' });
    expect(problems.map(({ code }) => code)).toEqual(['missing-input', 'unknown-input']);
    expect(problems[1].message).toContain('It takes: jwtSecret.');
    expect(problems.map(({ message }) => message).join()).not.toContain('hunter2');
  });

  it('is not found on the prototype of the inputs', () => {
    expect(problemsWith(withSteps(input('toString')), {})).toMatchObject([{ code: 'missing-input' }]);
  });

  it('fails the lookup when the build does not validate', () => {
    expect(thrownBy(() => unvalidated(withSteps(input('a'))).get(Pipeline)).code).toBe('missing-input');
  });

  it('may be left out inside optional()', () => {
    const services = withSteps(optional(input('a')));
    expect(services.build().get(Pipeline).steps).toBeUndefined();
    expect(services.build({ inputs: { a: 1 } }).get(Pipeline).steps).toBe(1);
  });

  it('may be given or not once its consumer is overridden or off by a condition', async () => {
    const faked = withSteps(input('a')).override(Pipeline, { value: new Pipeline('fake') });
    for (const inputs of [{}, { a: 1 }]) expect(faked.build({ inputs }).get(Pipeline).steps).toBe('fake');

    class Off extends Pipeline {
      static service = { when: false };
    }
    const services = collection();
    await scan()
      .fromClasses(Off)
      .withArguments({ steps: input('a') })
      .into(services);
    expect(services.build({ inputs: { a: 1 } }).has(Off)).toBe(false);
  });

  it('refuses to be part of a text', () => {
    expect(thrownBy(() => `https://${input('host')}`).message).toContain('input("host") has no value yet');
  });
});

describe('use() inside an argument', () => {
  const Trim = classNamed('Trim');

  it('is resolved in arrays and plain objects of any depth, for each instance', () => {
    const marker = Symbol();
    const untouched = { deep: [1] };
    const steps = [use(Trim), { again: [all(Trim)], untouched, [marker]: use(Trim) }, Trim];
    const provider = withSteps(steps).addTransient(Trim).build();
    const [first, middle, last] = provider.get(Pipeline).steps;
    for (const each of [first, middle.again[0][0], middle[marker]]) expect(each).toBeInstanceOf(Trim);
    expect(middle.untouched).toBe(untouched);
    expect(last).toBe(Trim);
    expect(provider.get(Pipeline).steps[0]).not.toBe(first);
    expect(provider.create(Pipeline, { steps: [use(Trim)] }).steps[0]).toBeInstanceOf(Trim);
  });

  it('is validated and awaited like any other dependency', async () => {
    expect(problemsOf(withSteps([use(Trim)]))).toMatchObject([
      { code: 'missing-service', parameter: 'steps' },
    ]);
    const provider = withSteps({ one: use(Trim) })
      .addAsyncFactory(Trim, async () => 'ready')
      .build();
    expect((await provider.getAsync(Pipeline)).steps).toEqual({ one: 'ready' });
  });

  it('leaves other values as they are: circular, very deep, or with getters', () => {
    const circular = {};
    Object.assign(circular, { circular });
    const deep = Array.from({ length: 20_000 }).reduce((next) => ({ next }), {});
    const guarded = Object.defineProperty({}, 'key', { enumerable: true, get: () => expect.unreachable() });
    for (const steps of [circular, deep, guarded])
      expect(withSteps(steps).build().get(Pipeline).steps === steps).toBe(true);
    const strict = new Proxy({ port: 1 }, { get: (own, name) => own[name] ?? expect.unreachable() });
    expect(withSteps([strict]).build().get(Pipeline).steps[0].port).toBe(1);
  });

  it('is refused in a value that holds itself', () => {
    const steps: unknown[] = [use(Trim)];
    steps.push(steps);
    expect(problemsOf(withSteps(steps).addTransient(Trim))).toMatchObject([{ code: 'unknown-parameter' }]);
  });
});
