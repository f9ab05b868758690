import { createContainer } from 'awilix';
import { ServiceCollection, contract, optional, token } from 'scanwire';
import { toAwilix } from 'scanwire/awilix';
import { HttpRequest, addRequestScopes } from 'scanwire/express';
import { intercept } from 'scanwire/intercept';
import { addConfiguration, chooseImplementation, setting } from 'scanwire/options';
import { describe, expect, it, vi } from 'vitest';
import { classNamed, namesOf } from '../container/stand-ins.js';
import { classWith, filled, onDisk } from '../scan/support.js';
import { thrownBy } from '../support/errors.js';
import { moduleNamed, pluginScan } from './support.js';

const [Store, Missing] = [token('Store'), token('Missing')];
const QUIET = { onWarning: 'ignore' } as const;

const hostWithStore = () => new ServiceCollection().addTransient(Store, classNamed('FileStore'));
const failedIn = (provider) => provider.failures.map(({ plugin }) => plugin);

/** Runs each function as the module of a plugin. The one named "broken" cannot be wired. */
async function withPlugins(services, setups) {
  const plugins = Object.entries(setups).map(([name, setup]) => [
    name,
    [
      moduleNamed(name, (own) => {
        setup(own);
        if (name === 'broken') own.addTransient(classNamed('Needy', Missing));
      }),
    ],
  ]);
  await pluginScan(Object.fromEntries(plugins)).addModules().into(services);
  return services;
}

const replaceStore = (services) =>
  services.addSingleton(Store, classNamed('CloudStore'), { onDuplicate: 'replace' });

describe('a plugin that is dropped at build', () => {
  it('takes back its override', async () => {
    const services = await withPlugins(hostWithStore(), {
      broken: (own) => own.override(Store, { class: classNamed('FakeStore') }),
    });
    expect(namesOf(services.build(QUIET).getAll(Store))).toEqual(['FileStore']);
  });

  it('leaves the request scopes that the host added after it', async () => {
    const services = await withPlugins(hostWithStore(), { broken: addRequestScopes });
    addRequestScopes(services);
    const provider = services.build(QUIET);
    const request = {};
    const scope = provider.createScope();
    scope.provide(HttpRequest, request);
    expect(failedIn(provider)).toEqual(['broken']);
    expect(scope.get(HttpRequest)).toBe(request);
  });

  it('is the one to go when its override cannot be wired', async () => {
    const services = await withPlugins(hostWithStore(), {
      fake: (own) => own.override(Store, { class: classNamed('FakeStore', Missing) }),
    });
    expect(failedIn(services.build(QUIET))).toEqual(['fake']);
  });

  it('makes room for a registration that was skipped as its duplicate', async () => {
    const services = await withPlugins(new ServiceCollection(), { broken: replaceStore });
    services.addTransient(Store, classNamed('FileStore'), { onDuplicate: 'skip' });
    expect(namesOf(services.build(QUIET).getAll(Store))).toEqual(['FileStore']);
  });

  it('does not take with it a plugin that needs the service which it had removed', async () => {
    const services = await withPlugins(hostWithStore(), {
      broken: (own) => own.remove(Store),
      backup: (own) => own.addTransient(classNamed('Backup', Store)),
    });
    expect(failedIn(services.build(QUIET))).toEqual(['broken']);
  });

  it("takes back what the rule's duplicate strategy did for its classes", async () => {
    const services = hostWithStore();
    const strategy = vi.fn((own, added) => own.remove(added.service).add(added));
    await pluginScan({ cloud: [classNamed('CloudStore', Missing)] })
      .addClasses()
      .as(Store)
      .onDuplicate(strategy)
      .into(services);
    expect(namesOf(services.build(QUIET).getAll(Store))).toEqual(['FileStore']);
    expect(strategy).toHaveBeenCalledTimes(1);
  });

  it('leaves nothing in the copies that the host made of registrations', async () => {
    const services = await withPlugins(hostWithStore(), {
      broken: (own) => own.addValue(Store, 'cloud').decorate(Store, () => 'wrapped'),
    });
    for (const each of services) if (each.service === Store) services.add({ ...each, key: 'copy' });
    expect(namesOf(services.build(QUIET).getAll(Store, 'copy'))).toEqual(['FileStore']);
  });

  it('takes its settings with it, and leaves those of the host in working order', async () => {
    const services = await withPlugins(new ServiceCollection(), {
      broken: (own) => addConfiguration(own, { colour: 'red', size: 1 }),
    });
    const Lamp = classNamed('Lamp', optional(setting('colour')), setting('size'));
    addConfiguration(services.addSingleton(Lamp), { size: 2 });
    expect((await services.buildAsync(QUIET)).get(Lamp).args).toEqual([undefined, 2]);
  });

  it('no longer hides the implementation that a setting names', async () => {
    const services = new ServiceCollection().addValue(Store, 'of the host', { key: 'main' });
    await withPlugins(services, { broken: (own) => own.addValue(Store, 'of the plugin', { key: 'main' }) });
    addConfiguration(services, { store: 'main' });
    chooseImplementation(services, Store, 'store');
    expect((await services.buildAsync(QUIET)).get(Store)).toBe('of the host');
  });

  it('stays in the collection, and in a clone of it', async () => {
    const services = await withPlugins(hostWithStore(), { broken: replaceStore });
    services.build(QUIET);
    const mended = services.clone().addValue(Missing, {}).build(QUIET);
    expect(namesOf(mended.getAll(Store))).toEqual(['CloudStore']);
    expect(namesOf(services.build(QUIET).getAll(Store))).toEqual(['FileStore']);
  });

  it('leaves a contract with the meaning that it had when the host used it', async () => {
    const logNamed = (name) => `export interface Log {}\nexport class ${name} implements Log {}`;
    const app = onDisk({ 'a.ts': logNamed('FileLog'), 'b.ts': logNamed('Diary') });
    const logsIn = (file) => app.start(QUIET).from(file).addClasses().asImplementedInterfaces();
    const services = await withPlugins(await filled(logsIn('a.ts')), { broken() {} });
    await logsIn('b.ts').into(services.remove(contract('Log')));
    const provider = services.build(QUIET);
    expect(provider.has(contract('Log', 'a.ts'))).toBe(false);
    expect(provider.has(contract('Log', 'b.ts'))).toBe(true);
  });
});

describe("the user's own code", () => {
  it('does not run again at build, however often the collection is built', async () => {
    const [sound, when, where] = [vi.fn(), vi.fn(() => true), vi.fn(() => true)];
    const services = await withPlugins(hostWithStore(), {
      broken: (own) => own.decorate(Store, (inner) => inner),
      sound,
    });
    services.decorate(Store, (inner) => inner, { when });
    intercept(
      services,
      (c) => c.named('FileStore').where(where),
      (call) => call.proceed(),
    );
    services.build(QUIET);
    services.build(QUIET);
    for (const callback of [sound, when, where]) expect(callback).toHaveBeenCalledTimes(1);
  });

  it('is asked about a registration that comes back, which it has never seen', async () => {
    const services = await withPlugins(hostWithStore(), { broken: replaceStore });
    services.decorate(Store, () => 'wrapped', { when: (each) => each.class.name === 'FileStore' });
    expect(services.build(QUIET).get(Store)).toBe('wrapped');
  });

  it('runs again when a plugin fails during the scan, since it may have seen that plugin', async () => {
    const services = new ServiceCollection();
    const fallBack = (own) => own.has(Store) || own.addTransient(Store, classNamed('FileStore'));
    const fail = () => Promise.reject(new Error('no network'));
    await pluginScan({
      basic: [moduleNamed('Basic', fallBack)],
      cloud: [classWith('CloudStore'), moduleNamed('Cloud', fail)],
    })
      .addClasses((c) => c.named('CloudStore'))
      .as(Store)
      .addModules()
      .into(services);
    expect(namesOf(services.build(QUIET).getAll(Store))).toEqual(['FileStore']);
  });
});

describe('a call that worked only thanks to the dropped plugin', () => {
  const cache = (services) => services.decorate(Store, (inner) => inner, { lifetime: 'singleton' });

  it("fails the build when it is the host's", async () => {
    const services = cache(await withPlugins(hostWithStore(), { broken: replaceStore }));
    expect(thrownBy(() => services.build(QUIET)).problems).toMatchObject([{ code: 'decorator-lifetime' }]);
  });

  it('fails only the other plugin that made it', async () => {
    const services = await withPlugins(hostWithStore(), { broken: replaceStore, cache });
    expect(services.build(QUIET).failures).toMatchObject([
      { plugin: 'broken', error: { code: 'missing-service' } },
      { plugin: 'cache', error: { code: 'decorator-lifetime' } },
    ]);
  });
});

it('a plugin that another container cannot wire is dropped during the scan', async () => {
  const container = createContainer();
  const Loop = classNamed('Loop');
  Loop.inject = [Loop];
  const plugins = { loop: [Loop, classNamed('Helper')], sound: [classNamed('Sound')] };
  const { failures } = await pluginScan(plugins).addClasses().into(toAwilix(container));
  expect(failures).toMatchObject([{ plugin: 'loop', error: { code: 'cycle' } }]);
  expect(Object.keys(container.registrations)).toEqual(['sound']);
});
