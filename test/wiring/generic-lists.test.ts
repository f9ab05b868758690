import { ServiceCollection, contract, scan } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { scanned } from '../container/diagnostics/support.js';
import { catalogOf } from '../generate/catalog/support.js';
import { Application } from '../generate/compiled/support.js';
import { thrownBy } from '../support/errors.js';

const namesIn = (list) => list.map((each) => each.constructor.name).join();

describe.each([
  ['an enum', 'export enum Size { S, L }', 'Size.S', 'Size.L'],
  ['a const enum of strings', `export const enum Size { S = 's', L = 'l' }`, 'Size.S', 'Size.L'],
  ['a union of literals', `export type Size = 's' | 'l';`, "'s'", "'l'"],
  ['a union of named literals', `type S = 's'; type L = 2; export type Size = S | L;`, 'S', 'L'],
  [
    'an enum with named members',
    'export enum Size { S, L } type S = Size.S; type Rest = Size.L | never;',
    'S',
    'Size.L',
  ],
  [
    'a constant in place of an enum',
    `export const Size = { S: 's', L: 'l' } as const; export type Size = (typeof Size)[keyof typeof Size];`,
    'typeof Size.S',
    'typeof Size.L',
  ],
  [
    'the items of a constant',
    `const SIZES = ['s', 'l'] as const; export type Size = (typeof SIZES)[number];`,
    "'s'",
    "'l'",
  ],
  [
    'the values of a constant',
    `const BY = { S: 1, L: 2 } as const; export type Size = (typeof BY)[keyof typeof BY];`,
    '1',
    '2',
  ],
  [
    'a declared constant',
    `declare const SIZES: readonly ['s', 'l']; export type Size = (typeof SIZES)[number];`,
    "'s'",
    "'l'",
  ],
  [
    'the keys of a type',
    'interface Prices { s: number; l: number } export type Size = keyof Prices;',
    "'s'",
    "'l'",
  ],
  [
    'the tags of a union',
    `type Cup = { size: 's' } | { size: 'l' }; export type Size = Cup['size'];`,
    "'s'",
    "'l'",
  ],
])('a generic list over %s', (_, declaration, small, large) => {
  it.each([
    ['out', 'Any,Small,Large', 'Small'],
    ['', 'Any,Small,Large', 'Small'],
    ['in', 'Any', 'Any,Small'],
    ['in out', 'Any', 'Small'],
  ])('follows the variance "%s"', async (variance, ofAll, ofSmall) => {
    const services = await scanned({
      'f/a.ts': `${declaration} enum Other { S } export interface Box<${variance} T> {}
        export class Any implements Box<Size> {}
        export class Small implements Box<${small}> {}
        export class Large implements Box<${large}> {}
        export class Foreign implements Box<Other.S> {}
        export class Shelf { constructor(readonly all: Box<Size>[], readonly small: Box<${small}>[]) {} }`,
    });
    const shelf = services.build().get(services.classNamed('Shelf'));
    expect([namesIn(shelf.all), namesIn(shelf.small)]).toEqual([ofAll, ofSmall]);
  });
});

it('a generic list takes an enum for the type of its values', async () => {
  const services = await scanned({
    'f/a.ts': `export interface Sink<in T> {} enum Level { Low } enum Topic { Paid = 'paid' }
      export class Texts implements Sink<string> {} export class Numbers implements Sink<number> {}
      export class Hub { constructor(readonly levels: Sink<Level>[], readonly paid: Sink<Topic.Paid>[]) {} }`,
  });
  const hub = services.build().get(services.classNamed('Hub'));
  expect([namesIn(hub.levels), namesIn(hub.paid)]).toEqual(['Numbers', 'Texts']);
});

it.each(['in', 'out', ''])(
  'a generic list with the variance "%s" compares unions that hold themselves',
  async (variance) => {
    const services = await scanned({
      'f/a.ts': `export interface Codec<${variance} T> {}
      type Json = string | Json[]; type Tree = string | Tree[]; type Sums = number | Sums[];
      export class Trees implements Codec<Tree> {} export class Numbers implements Codec<Sums> {}
      export class Wire { constructor(readonly codecs: Codec<Json>[]) {} }`,
    });
    expect(namesIn(services.build().get(services.classNamed('Wire')).codecs)).toBe('Trees');
  },
);

it('a generic list tells arrays apart by their items', async () => {
  const services = await scanned({
    'f/a.ts': `export interface Batch<in T> {} interface Order {} interface User {}
      export class Orders implements Batch<Order[]> {} export class Users implements Batch<User[]> {}
      export class Importer { constructor(readonly batches: Batch<Order[]>[]) {} }`,
  });
  expect(namesIn(services.build().get(services.classNamed('Importer')).batches)).toBe('Orders');
});

describe('the list for an event that no rule selects', () => {
  const FILES = {
    'lib/on/handlers.ts': `export interface Logged {} export interface Billed {} export interface Urgent extends Billed {}
      export interface Handler<in E> {}
      export class LogHandler implements Handler<Logged> {}
      export class BillHandler implements Handler<Billed> {}`,
    'lib/events/orders.ts': `import type { Logged, Urgent } from '../on/handlers.js';
      export class Created implements Logged {} export class Shipped implements Urgent {} export class Viewed {}`,
    'lib/events/users.ts': `import type { Billed } from '../on/handlers.js'; export class Created implements Billed {}`,
    'lib/events/unrelated.ts': `throw new Error('imported'); export class Script {}`,
  };
  const RULE = `.addClasses((c) => c.endingWith('Handler')).asImplementedInterfaces()`;
  const application = (wiring: string) =>
    new Application({
      ...FILES,
      'wiring.ts': `const services = new ServiceCollection(); ${wiring}; export default services;`,
    });
  const start = (app) =>
    scan(app.path('.'), { import: (url) => import(/* @vite-ignore */ url), cache: false });
  const handlers = (from) => from.addClasses((c) => c.endingWith('Handler')).asImplementedInterfaces();
  const listOf = (provider, event) => namesIn(provider.getAll(contract('Handler').of(event)));

  async function built(...scans) {
    const services = new ServiceCollection();
    for (const each of scans) await each.into(services);
    return services.build();
  }

  it.each([
    ['from the disk', (app) => built(handlers(start(app).from('lib')))],
    [
      'from a catalog',
      async (app) => {
        const wiring = handlers(start(app).from('lib'));
        return built(wiring.using(await catalogOf(app.project, wiring)));
      },
    ],
    ['compiled', (app) => app.compiled()],
  ])('has the handlers of its interfaces, %s', async (_, providerOf) => {
    const app = application(`await lib${RULE}.into(services)`);
    const provider = await providerOf(app);
    const [orders, users] = [await app.load('lib/events/orders.ts'), await app.load('lib/events/users.ts')];
    expect(listOf(provider, orders.Created)).toBe('LogHandler');
    expect(listOf(provider, users.Created)).toBe('BillHandler');
    expect(listOf(provider, orders.Shipped)).toBe('BillHandler');
    expect(listOf(provider, class extends orders.Shipped {})).toBe('BillHandler');
    expect(listOf(provider, orders.Viewed)).toBe('');
  });

  it('goes by its name when another scan read it, and refuses namesakes that differ', async () => {
    const app = application('');
    const provider = await built(
      start(app)
        .from('lib/events')
        .addClasses((c) => c.named('Viewed')),
      handlers(start(app).from('lib/on')),
    );
    const { Created, Shipped } = await app.load('lib/events/orders.ts');
    expect(listOf(provider, Shipped)).toBe('BillHandler');
    expect(thrownBy(() => listOf(provider, Created))).toMatchObject({
      code: 'unresolved-type',
      class: Created,
    });
  });
});
