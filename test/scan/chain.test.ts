import { ServiceCollection, scan, token } from 'scanwire';
import { describe, expect, it, vi } from 'vitest';
import { idle } from '../container/stand-ins.js';
import { rejectionOf, thrownBy } from '../support/errors.js';
import { classWith, filled, rows, rowsOf } from './support.js';

const [S, T] = [token('S'), token('T')];
const [A, B, C] = ['A', 'B', 'C'].map((name) => classWith(name));

describe('a chain', () => {
  it('registers by source, then rule, then selector, then class, then service', async () => {
    const chain = scan().fromClasses(B, A).addClasses().as(T, S).asSelf();
    expect(
      await rowsOf(
        chain
          .addClasses((c) => c.named('A'))
          .withKey(1)
          .fromClasses(C)
          .addClasses(),
      ),
    ).toEqual(['T=B', 'S=B', 'T=A', 'S=A', 'B=B', 'A=A', 'A=A#1', 'C=C']);
  });

  it('registers a class as itself and transient unless told otherwise', async () => {
    expect(await rowsOf(scan().fromClasses(A).addClasses())).toEqual(['A=A']);
    expect(await rowsOf(scan().fromClasses(A))).toEqual(['A=A']);
    expect(await rowsOf(scan().fromClasses(A).as(S))).toEqual(['S=A']);
  });

  it('adds consecutive sources up, and starts a new group with a source after a rule', async () => {
    const chain = scan().fromClasses(A).fromModules({ './b.js': { B } }).addClasses().as(S);
    expect((await rowsOf(chain.fromClasses(C).addClasses().as(T))).sort()).toEqual(['S=A', 'S=B', 'T=C']);
  });

  it('starts each rule from all the classes, with no setting of the rule before', async () => {
    const chain = scan()
      .fromClasses(A, B)
      .addClasses((c) => c.named('A'))
      .withSingletonLifetime()
      .withKey('k')
      .onDuplicate('skip')
      .addClasses()
      .as(S);
    const services = new ServiceCollection().addTransient(S, C);
    expect(await rowsOf(chain, services)).toEqual(['S=C', 'A=A#k singleton', 'S=A', 'S=B']);
  });

  it('registers a class once per service and key, however often it is reached', async () => {
    const modules = { './a.js': { A, default: A }, './index.js': { Renamed: A } };
    const chain = scan().fromClasses(A, A).fromModules(modules).addClasses().as(S, S).addClasses().as(S);
    const services = await filled(chain, await filled(chain));
    expect(await rowsOf(chain.withKey('k'), services)).toEqual(['S=A', 'S=A#k']);
  });

  it('is immutable, so that it can branch and run into collections that share no instance', async () => {
    const stem = scan().fromClasses(A).withSingletonLifetime();
    stem.as(S).withKey('k');
    const [one, other] = await Promise.all([filled(stem), filled(stem)]);
    expect(rows(one)).toEqual(['A=A singleton']);
    expect(one.build().get(A)).not.toBe(other.build().get(A));
  });

  it('can run beside another scan into the same collection', async () => {
    const services = new ServiceCollection();
    await Promise.all([A, B].map((type) => scan().fromClasses(type).into(services)));
    expect(rows(services).sort()).toEqual(['A=A', 'B=B']);
  });

  it('gives the selected classes once each, in order', async () => {
    const chain = scan().fromClasses(A, B, C);
    expect(
      await chain
        .addClasses((c) => c.named('C'))
        .addClasses((c) => c.named('[AC]'))
        .classes(),
    ).toEqual([C, A]);
  });

  it('hands each class to forEach in turn, waits for it, and registers nothing', async () => {
    const seen = [];
    const chain = scan().fromModules({ './x.js': { A }, './y.js': { B } }).addClasses();
    const handle = (type, info) => idle().then(() => seen.push([type, info.file]));
    expect(await rowsOf(chain.forEach(handle))).toEqual([]);
    expect(seen).toEqual([
      [A, 'x.js'],
      [B, 'y.js'],
    ]);
  });

  it('leaves the target as it was after any error, and usable', async () => {
    const services = new ServiceCollection().addSingleton(S, C);
    const before = [...services];
    const good = scan().fromClasses(A, B).as(S).onDuplicate('replace');
    const failure = new Error('mine');
    const fail = () => {
      services.addValue(T, 1);
      throw failure;
    };
    await expect(good.addClasses().forEach(fail).into(services)).rejects.toBe(failure);
    await rejectionOf(good.addClasses().as(T).onDuplicate('throw').into(services));
    await rejectionOf(good.addClasses((c) => c.named('None')).into(services));
    expect([...services]).toEqual(before);
    expect(await rowsOf(good, services)).toEqual(['S=A', 'S=B']);
  });
});

describe('order', () => {
  const modules = (...paths) => Object.fromEntries(paths.map((path) => [path, { default: classWith(path) }]));
  const order = async (chain) => (await chain.classes()).map((type) => type.name);

  it('is by code point of the path, not by locale or UTF-16 unit', async () => {
    const paths = ['B.js', 'a.js', 'a/z.js', 'é.js', '\uff5e.js', '😀.js'];
    expect(
      await order(
        scan()
          .fromModules(modules(...paths.toReversed()))
          .addClasses(),
      ),
    ).toEqual(paths);
  });

  it('puts an order mark before orderBy, and both before the path', async () => {
    const map = { ...modules('a', 'b', 'c'), d: { D: classWith('d', { service: { order: -1 } }) } };
    const rule = scan().fromModules(map).addClasses();
    expect(await order(rule)).toEqual([...'dabc']);
    expect(await order(rule.orderBy((type) => ({ a: 10, b: 9, c: 9, d: 99 })[type.name]))).toEqual([
      ...'dbca',
    ]);
  });

  it('can be by text', async () => {
    expect(
      await order(
        scan()
          .fromClasses(B, C, A)
          .orderBy((_type, info) => info.name),
      ),
    ).toEqual([...'ABC']);
  });
});

describe('a module map', () => {
  it('gives every class of eager, lazy and CommonJS modules, and nothing else', async () => {
    const loop = { nothing: null, plain() {}, old: function () {}, *generator() {}, Enum: { X: 0 } };
    const map = {
      './a.js': { A, ...Object.assign(loop, { loop }) },
      './b.js': async () => ({ default: { B } }),
      './c.js': C,
    };
    expect(await scan().fromModules(map).addClasses().classes()).toEqual([A, B, C]);
  });

  it('never loads tests, mocks, declarations or maps', async () => {
    const load = vi.fn();
    const paths = ['a.test.ts', 'a.spec.js', '__tests__/a.js', 'x/__mocks__/a.js', 'a.d.ts', 'a.js.map'];
    const map = { ...Object.fromEntries(paths.map((path) => [`./${path}`, () => load()])), './a.js': { A } };
    expect(await scan().fromModules(map).addClasses().classes()).toEqual([A]);
    expect(load).not.toHaveBeenCalled();
  });

  it('reports every module that fails to load, with its cause', async () => {
    const cause = new Error('boom');
    const map = { './a.js': () => Promise.reject(cause), './b.js': () => Promise.reject(cause) };
    const error = await rejectionOf(scan().fromModules(map).addClasses().classes());
    expect(error).toMatchObject({
      code: 'scan-failed',
      message: 'The scan failed: 2 problems.\n\na.js failed to load: boom\n\nb.js failed to load: boom',
      problems: ['a.js', 'b.js'].map((file) => ({ code: 'import-failed', file, cause })),
    });
  });
});

describe('a mistake in the chain', () => {
  it('includes a rule that selects nothing, unless it is optional', async () => {
    const rule = scan()
      .fromModules({ './a.js': { A } })
      .addClasses((c) => c.endingWith('Service'));
    expect(await rejectionOf(filled(rule))).toMatchObject({
      code: 'empty-rule',
      rule: 1,
      message:
        'Rule 1 (addClasses) selected no class: its sources export 1 class.\n' +
        '  A (a.js): its name does not end with "Service".\n' +
        '  If the rule may be empty, add .optional().',
    });
    expect(await rowsOf(rule.optional())).toEqual([]);
  });

  it('includes a source without a rule', async () => {
    for (const chain of [scan(), scan().fromModules({}), scan().fromClasses(A).asSelf().from('features')]) {
      const error = await rejectionOf(filled(chain));
      expect(error.code).toBe('invalid-chain');
      expect(error.message).toContain('a rule after each source');
    }
  });

  it.each([
    [() => scan().addClasses(), 'addClasses() must follow a source, such as from().'],
    [() => scan().from('x').asSelf(), 'asSelf() must follow addClasses() or addRoots().'],
    [() => scan().from('x').addDecorators().as(S), 'as() must follow addClasses() or addRoots().'],
    [
      () => scan().from('x').addModules().withKey(1),
      'withKey() must follow addClasses() or addRoots() or addDecorators().',
    ],
    [
      () => scan().fromClasses(A).forEach(idle).asSelf(),
      'asSelf() cannot follow forEach(), which registers nothing.',
    ],
  ])('includes a call in the wrong place (%#)', (work, message) => {
    expect(thrownBy(work)).toMatchObject({ code: 'invalid-chain', message });
  });

  const rule = scan().fromClasses(A).addClasses();
  it.each([
    ...[
      'from',
      'fromPackages',
      'fromModules',
      'fromClasses',
      'using',
      'addClasses',
      'addDecorators',
      'addModules',
    ]
      .concat(['as', 'asImplementedInterfaces', 'asSelfWithInterfaces', 'forEach', 'withLifetime', 'withKey'])
      .concat(['withArguments', 'onDuplicate', 'orderBy', 'when'])
      .map((call) => [call, [null]]),
    ['from', []],
    ['from', ['']],
    ['from', ['x', { optinal: true }]],
    ['from', ['x', { timeout: 5 }]],
    ['fromPackages', ['x', { isolate: true }]],
    ['fromClasses', [A, undefined]],
    ['fromClasses', [S]],
    ['addClasses', [() => {}]],
    ['addClasses', [() => true]],
    ['as', ['S']],
    ['as', [S, undefined]],
    ['withLifetime', ['request']],
    ['onDuplicate', ['ignore']],
    ['when', [{}]],
    ['when', ['dev']],
    ['when', [{ profiles: 'dev' }]],
    ['when', [{ equals: 1 }]],
    ['when', [{ missing: undefined }]],
  ])('includes a bad argument, which fails at %s (%#)', (call, args) => {
    expect(thrownBy(() => rule[call](...args))).toMatchObject({ code: 'invalid-argument', call });
  });

  it.each([
    [null],
    [7],
    [''],
    [{ profiles: 'dev' }],
    ['.', { import: 1 }],
    ['.', { config: 'x' }],
    ['.', { profile: 'dev' }],
  ])('includes a bad argument to scan (%#)', (...args) =>
    expect(thrownBy(() => scan(...args))).toMatchObject({ code: 'invalid-argument', call: 'scan' }),
  );

  it('includes a target that is none, and a function that gives nonsense', async () => {
    expect((await rejectionOf(rule.into(new ServiceCollection().build()))).message).toContain(
      'needs a ServiceCollection',
    );
    expect((await rejectionOf(filled(rule.withLifetime(() => 'request')))).call).toBe('withLifetime');
    expect((await rejectionOf(filled(rule.as(() => 'S')))).call).toBe('as');
  });

  it('includes reading the disk where there is none, as in a bundle', async () => {
    const error = await rejectionOf(filled(scan({}).from('features').addClasses()));
    expect(error.code).toBe('disk-unavailable');
    expect(error.message).toContain('.using(catalog)');
  });
});

it('gives forEach the collection that the scan is filling', async () => {
  class Job {}
  const services = new ServiceCollection();
  await scan()
    .fromClasses(Job)
    .forEach((type, _info, target: ServiceCollection) => target.addSingleton(type))
    .into(services);
  expect(services.has(Job)).toBe(true);
});

it.each(['ts', 'js', 'tsx', 'mjs'])(
  'orders a map of .%s modules without their extension',
  async (extension) => {
    const modules = Object.fromEntries(
      ['cart.price', 'cart/tax', 'cart', 'cart-old'].map((name) => [
        `./${name}.${extension}`,
        { default: classWith(name) },
      ]),
    );
    const rule = scan().fromModules(modules).addClasses();
    for (const chain of [rule, rule.orderBy((_, info) => info.file)])
      expect((await chain.classes()).map(({ name }) => name)).toEqual([
        'cart',
        'cart-old',
        'cart.price',
        'cart/tax',
      ]);
  },
);
