import 'reflect-metadata';
import { asValue, createContainer } from 'awilix';
import { Container } from 'inversify';
import { toAwilix } from 'scanwire/awilix';
import { toInversify } from 'scanwire/inversify';
import { toNestModule } from 'scanwire/nest';
import { toTsyringe } from 'scanwire/tsyringe';
import { container as globalContainer } from 'tsyringe';
import { describe, expect, it } from 'vitest';
import { lib, pick } from './shop.js';
import { startNest } from './start-nest.js';
import { named } from './support.js';

const byHand = { now: () => 5 };
const asInterfaces = () => pick('SystemClock').asImplementedInterfaces().addClasses(named('Orders'));

describe('a class that is bound by hand, and scanned only as its interfaces', () => {
  it('serves them in Inversify', async () => {
    const container = new Container();
    container.bind(lib.SystemClock).toConstantValue(byHand);
    await asInterfaces().into(toInversify(container));
    expect(container.get(lib.Orders).time).toBe(byHand);
  });

  it('serves them in tsyringe', async () => {
    const container = globalContainer.createChildContainer().registerInstance(lib.SystemClock, byHand);
    await asInterfaces().into(toTsyringe(container));
    expect(container.resolve(lib.Orders).time).toBe(byHand);
  });

  it('serves them in Nest', async () => {
    const providers = [{ provide: lib.SystemClock, useValue: byHand }];
    const app = await startNest(await toNestModule(asInterfaces(), { providers }));
    expect((await app.resolve(lib.Orders)).time).toBe(byHand);
  });

  it('serves them in awilix only when a mapping says that the name means the class', async () => {
    const timeWith = async (options) => {
      const container = createContainer().register('systemClock', asValue(byHand));
      await asInterfaces().into(toAwilix(container, options));
      return container.resolve('orders').time;
    };
    expect(await timeWith({})).toBeInstanceOf(lib.SystemClock);
    expect(await timeWith({ identifiers: [[lib.SystemClock, 'systemClock']] })).toBe(byHand);
  });
});

describe('a scan into a child container', () => {
  const chain = (lifetime) =>
    pick('SystemClock').asSelfWithInterfaces().withLifetime(lifetime).addClasses(named('Orders'));

  it("makes its own instances in tsyringe, and does not take its parent's for registrations by hand", async () => {
    const parent = globalContainer.createChildContainer();
    const child = parent.createChildContainer();
    for (const each of [parent, child]) await chain('singleton').into(toTsyringe(each));
    expect(child.resolve(lib.Orders).time).not.toBe(parent.resolve(lib.Orders).time);
  });

  it('does so in Inversify, also when a prepared scan has first met a binding by hand', async () => {
    const prepared = await chain('singleton').prepare();
    const parent = new Container();
    parent.bind(lib.SystemClock).toConstantValue(byHand);
    const other = new Container();
    other.bind(lib.SystemClock).toConstantValue(byHand);
    const child = new Container({ parent });
    if (!child.isBound(lib.SystemClock)) child.parent = parent;
    for (const each of [other, child]) await prepared.into(toInversify(each));
    expect(other.get(lib.Orders).time).toBe(byHand);
    expect(child.get(lib.Orders).time).toBeInstanceOf(lib.SystemClock);
  });

  it('does so in awilix', async () => {
    const parent = createContainer();
    const child = parent.createScope();
    await chain('singleton').into(toAwilix(parent));
    await chain('transient').into(toAwilix(child));
    expect(child.resolve('orders').time).not.toBe(parent.resolve('orders').time);
  });
});
