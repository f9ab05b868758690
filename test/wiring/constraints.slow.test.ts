import { describe, expect, it } from 'vitest';
import { application } from './support.js';

const { run } = application({
  'messages.ts': `export interface Message {} export interface Command extends Message {} export interface Audited {}
    export abstract class Event {} export class Created extends Event {} export class Promoted extends Created {}
    export class Create implements Command {} export class List {} export class User implements Audited {} export class Order {}`,
  'handlers.ts': `import type { Audited, Command, Create, List, Message } from './messages.js';
    export interface Handler<T extends Message> {}
    export class CreateHandler implements Handler<Create> {} export class ListHandler implements Handler<List> {}
    export class Logged<T extends Message> implements Handler<T> { constructor(readonly inner: Handler<T>) {} }
    export class Atomic<T extends Command> implements Handler<T> { constructor(readonly inner: Handler<T>) {} }
    export class Shaped<T extends { id?: string }> implements Handler<T> { constructor(readonly inner: Handler<T>) {} }
    export class Unmet<T extends Audited> implements Handler<T> { constructor(readonly inner: Handler<T>) {} }`,
  'listeners.ts': `import type { Created, Event, Promoted } from './messages.js';
    export interface Listener<T> {}
    export class EventListener<T extends Event> implements Listener<T> {}
    export class TwiceListener implements Listener<Created>, Listener<Promoted> {}`,
  'stores.ts': `import type { Audited, Order, User } from './messages.js';
    export interface Store<T> {}
    export class AuditedStore<T extends Audited> implements Store<T> {} export class PlainStore<T> implements Store<T> {}
    export class Traced<T extends Audited> implements Store<T> { constructor(readonly inner: Store<T>) {} }
    export class ForUsers implements Store<User> { constructor(readonly inner: Store<User>) {} }
    export class Shop { constructor(readonly users: Store<User>, readonly orders: Store<Order>) {} }`,
});

const script = `
  import { Atomic, Logged, Shaped, Unmet } from './lib/handlers.js';
  import { Created, Order, Promoted, User } from './lib/messages.js';
  import { ForUsers, Shop, Traced } from './lib/stores.js';
  const [Handler, Listener, Store] = ['Handler', 'Listener', 'Store'].map((name) => contract(name));
  const layers = (each) => each.constructor.name + (each.inner ? ' ' + layers(each.inner) : '');
  const wired = async (...patterns) => {
    const all = new ServiceCollection();
    await lib.addClasses((c) => c.named(...patterns)).asImplementedInterfaces().addClasses((c) => c.named('Shop')).forEach(() => {}).into(all);
    return all;
  };
  const handlers = async (decorator) => (await wired('*Handler')).decorate(Handler, decorator).build().getAll(Handler).map(layers);
  const shop = (all) => Object.values(all.build().create(Shop)).map(layers);
  const listeners = (await wired('*Listener')).build();
  const plain = await wired('PlainStore');
  print({
    narrower: await handlers(Atomic),
    repeated: await handlers(Logged),
    shape: await handlers(Shaped),
    unmet: (await failure(() => handlers(Unmet))).message,
    unmetInScan: (await failure(() => lib.addClasses((c) => c.named('*Handler')).asImplementedInterfaces().addDecorators((c) => c.named('Unmet')).into(services))).message,
    keyed: (await failure(() => lib.addClasses((c) => c.named('*Handler')).asImplementedInterfaces().withKey('a').addDecorators((c) => c.named('Logged')).into(services))).message,
    lists: [Promoted, Order].map((type) => names(listeners.getAll(Listener.of(type)))),
    twice: names(listeners.getAll(Listener.of(Created))),
    chosen: layers((await wired('*Store')).build().get(Store.of(Order))),
    alone: shop(await wired('AuditedStore')),
    overOpen: shop(plain.clone().decorate(Store, Traced)),
    byClass: [User, Order].map((type) => layers(plain.clone().decorate(Store, Traced).build().get(Store.of(type)))),
    vouched: shop((await wired('AuditedStore')).decorate(Store, Traced)),
    closedOverOpen: shop(plain.clone().decorate(Store, ForUsers)),
  });`;
const got = run(script);

describe('a constraint on a type parameter', () => {
  it('keeps a decorator to the members that meet it', () =>
    expect(got.narrower).toEqual(['Atomic CreateHandler', 'ListHandler']));
  it('does so for the members of an open class too, however they are asked for', () => {
    expect(got.overOpen).toEqual(['Traced PlainStore', 'PlainStore']);
    expect(got.byClass).toEqual(got.overOpen);
  });
  it('is taken as met when the family or the inner class has it too', () => {
    expect(got.repeated).toEqual(['Logged CreateHandler', 'Logged ListHandler']);
    expect(got.vouched).toEqual(['Traced AuditedStore', 'Traced AuditedStore']);
  });
  it('does not narrow when it is only a shape', () =>
    expect(got.shape).toEqual(['Shaped CreateHandler', 'Shaped ListHandler']));
  it('is named when it leaves nothing to decorate', () => {
    for (const message of [got.unmet, got.unmetInScan])
      expect(message).toContain('meets its constraints only by naming them');
  });
  it('keeps an open class out of the lists of other members', () =>
    expect(got.lists).toEqual([['EventListener', 'TwiceListener'], []]));
  it('decides between open classes in a single lookup, and refuses none', () => {
    expect(got.chosen).toBe('PlainStore');
    expect(got.alone).toEqual(['AuditedStore', 'AuditedStore']);
  });
  it('counts the same on later starts', async () => {
    // Only files that have settled go into a snapshot.
    await new Promise((resolve) => setTimeout(resolve, 2100));
    for (let start = 0; start < 3; start++) expect(run(script)).toEqual(got);
  });
});

describe('within a family', () => {
  it('a decorator for one member leaves the other members of an open class alone', () =>
    expect(got.closedOverOpen).toEqual(['ForUsers PlainStore', 'PlainStore']));
  it('a class that implements several members is in a list once', () =>
    expect(got.twice).toEqual(['EventListener', 'TwiceListener']));
  it('a decorator rule that finds only keyed registrations points to withKey', () =>
    expect(got.keyed).toContain('give the rule withKey()'));
});
