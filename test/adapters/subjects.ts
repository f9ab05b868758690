import 'reflect-metadata';
import { ContextIdFactory } from '@nestjs/core';
import { InjectionMode, asValue, createContainer } from 'awilix';
import { Container } from 'inversify';
import { ServiceCollection, all, keyed } from 'scanwire';
import { toAwilix } from 'scanwire/awilix';
import { toInversify } from 'scanwire/inversify';
import { toNestModule } from 'scanwire/nest';
import { toTsyringe } from 'scanwire/tsyringe';
import { container as globalContainer } from 'tsyringe';
import { Locator } from './fifth/locator.js';
import { toLocator } from './fifth/to-locator.js';
import { getAsync, unbindAll } from './inversify-calls.js';
import { startNest } from './start-nest.js';

/** Values to register by hand, as pairs of a service and its value. */
export interface ByHand {
  before?: [unknown, unknown][];
  after?: [unknown, unknown][];
}

/** Each container behind the same few calls. All of them go through its own API. */
export interface Subject {
  name: string;
  /** What it must refuse. */
  lacks: string[];
  start(scans, byHand?: ByHand): Promise<Running>;
  /** Absent for Nest, whose modules cannot change. */
  open?(before?: ByHand['before']): Running & { scan(chain): Promise<unknown>; has(service): boolean };
}

interface Running {
  get(service, key?);
  getAll(service, key?);
  scope(): { get(service) };
  dispose(): Promise<unknown>;
}

const mappingsOf = (before: ByHand['before'] = []) => before.map(([service], at) => [service, `byHand${at}`]);
const asked = (service, key) => (key === undefined ? service : keyed(service, key));

function changing(name: string, lacks: string[], open): Subject {
  return {
    name,
    lacks,
    open,
    async start(scans, { before, after = [] } = {}) {
      const running = open(before);
      for (const chain of [scans].flat()) await running.scan(chain);
      for (const [service, value] of after) running.add(service, value);
      return running;
    },
  };
}

/** Each call makes a new target, so that nothing can depend on keeping one. */
function adapted(name: string, lacks: string[], { make, to, set, has, get, ...calls }): Subject {
  return changing(name, lacks, (before = []) => {
    const container = make();
    const identifiers = mappingsOf(before);
    const idOf = (service) => to(container, { identifiers }).identifierOf(service);
    for (const [at, [, value]] of before.entries()) set(container, identifiers[at][1], value);
    return {
      scan: (chain) => chain.into(to(container, { identifiers })),
      add: (service, value) => set(container, idOf(service), value),
      has: (service) => has(container, idOf(service)),
      get: (service, key) => get(container, idOf(asked(service, key)), key),
      getAll: (service, key) => get(container, idOf(all(service, key))),
      scope() {
        const scope = calls.scope(container);
        return { get: (service) => get(scope, idOf(service)) };
      },
      dispose: async () => calls.dispose(container),
    };
  });
}

const builtIn = changing('the built-in container', [], (before = []) => {
  const services = new ServiceCollection();
  let provider;
  const built = () => (provider ??= services.build({ validateOnBuild: false }));
  for (const [service, value] of before) services.addValue(service, value);
  return {
    async scan(chain) {
      const report = await chain.into(services);
      provider = undefined;
      return report;
    },
    add: (service, value) => services.addValue(service, value),
    has: (service) => services.has(service),
    get: (service, key) => built().get(service, key),
    getAll: (service, key) => built().getAll(service, key),
    scope: () => built().createScope(),
    dispose: () => built().dispose(),
  };
});

const awilix = (injectionMode) =>
  adapted(`awilix in ${injectionMode} mode`, ['async-factory', 'eager'], {
    make: () => createContainer({ injectionMode }),
    to: toAwilix,
    set: (container, id, value) => container.register(id, asValue(value)),
    has: (container, id) => container.hasRegistration(id),
    get: (container, id) => container.resolve(id),
    scope: (container) => container.createScope(),
    dispose: (container) => container.dispose(),
  });

const nest: Subject = {
  name: 'Nest',
  lacks: ['factory-parameter', 'provider'],
  async start(chain, { before = [], after = [] } = {}) {
    const identifiers = mappingsOf(before);
    const providers = before.map(([, useValue], at) => ({ provide: identifiers[at][1], useValue }));
    const module = await toNestModule(chain, { identifiers, providers });
    const later = after.map(([service, useValue]) => ({ provide: module.identifierOf(service), useValue }));
    const app = await startNest(module, { module: class {}, global: true, providers: later, exports: later });
    return {
      get: (service, key) => app.resolve(module.identifierOf(asked(service, key))),
      getAll: (service, key) => app.resolve(module.identifierOf(all(service, key))),
      scope() {
        const context = ContextIdFactory.create();
        return { get: (service) => app.resolve(module.identifierOf(service), context) };
      },
      dispose: () => app.close(),
    };
  },
};

export const subjects: Subject[] = [
  builtIn,
  adapted('tsyringe', ['replace', 'decorate', 'composite', 'primary', 'async-factory', 'eager'], {
    make: () => globalContainer.createChildContainer(),
    to: toTsyringe,
    set: (container, id, value) => container.registerInstance(id, value),
    has: (container, id) => container.isRegistered(id),
    get: (container, id) => container.resolve(id),
    scope: (container) => container.createChildContainer(),
    dispose: (container) => container.dispose(),
  }),
  adapted('Inversify', ['lifetime', 'decorate', 'composite', 'eager'], {
    make: () => new Container(),
    to: toInversify,
    set: (container, id, value) => container.bind(id).toConstantValue(value),
    has: (container, id) => container.isBound(id),
    get: (container, id, name) => getAsync(container, id, typeof name === 'object' ? undefined : name),
    dispose: unbindAll,
  }),
  awilix(InjectionMode.PROXY),
  awilix(InjectionMode.CLASSIC),
  nest,
  adapted('a fifth container', ['lifetime', 'decorate', 'list', 'async-factory', 'eager'], {
    make: () => new Locator(),
    to: toLocator,
    set: (locator, id, value) => locator.factories.set(id, () => value),
    has: (locator, id) => locator.factories.has(id),
    get: (locator, id) => locator.get(id),
    dispose: (locator) => locator.close(),
  }),
];
