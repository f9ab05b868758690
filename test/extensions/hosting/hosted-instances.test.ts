import { ServiceCollection, contract, scan } from 'scanwire';
import { HostedService, startHost } from 'scanwire/hosting';
import { describe, expect, it } from 'vitest';
import { rejectionOf } from '../../support/errors.js';
import { Project } from '../../support/project.js';

const CLASSES = `import type { Factory } from 'scanwire';
import type { HostedService } from 'scanwire/hosting';
export interface Feed {}
export class Ticker implements Feed { starts = 0; constructor(readonly pace = 1) {} start() { this.starts++; } }
export class Board { constructor(readonly ticker: Ticker) {} }
export class Banner { constructor(readonly feed: Feed) {} }

export interface Job extends HostedService {}
export class Sweeper implements Job { starts = 0; start() { this.starts++; } }
export class NightSweeper extends Sweeper {}
export class Foreman { constructor(readonly jobs: Job[]) {} start() { this.jobs.forEach((job) => job.start!(null!)); } }
export class Agency { constructor(readonly hire: Factory<Sweeper>) {} }
export class Traced implements HostedService { constructor(readonly inner: HostedService) {} start(signal) { this.inner.start!(signal); } }`;

async function application() {
  const project = new Project({ 'app.ts': CLASSES });
  const services = new ServiceCollection();
  const options = { cache: false, import: (url) => import(/* @vite-ignore */ url), profiles: [] };
  const from = () => scan(project.root, options).from('app.ts');
  const pick = (...names) => from().addClasses(named(...names));
  return { services, from, pick, lib: await import(/* @vite-ignore */ project.path('app.ts')) };
}

const named =
  (...names) =>
  (c) =>
    c.named(...names);

describe('a hosted class', () => {
  it.each<[string, (app) => unknown]>([
    [
      'one rule',
      ({ pick, services }) => pick('Ticker').asSelfWithInterfaces().as(HostedService).into(services),
    ],
    [
      'two rules',
      ({ pick, services }) =>
        pick('Ticker').as(HostedService).addClasses(named('Ticker')).asSelfWithInterfaces().into(services),
    ],
    [
      'two scans',
      async ({ pick, services }) => {
        await pick('Ticker').asSelfWithInterfaces().into(services);
        await pick('Ticker').as(HostedService).into(services);
      },
    ],
    [
      'a scan and a registration by hand',
      ({ pick, services, lib }) =>
        pick('Ticker').asSelfWithInterfaces().into(services.addSingleton(HostedService, lib.Ticker)),
    ],
    [
      'a rule, and scoped roots that draw it in',
      ({ pick, services }) =>
        pick('Ticker')
          .as(HostedService)
          .addRoots(named('Board', 'Banner'))
          .withScopedLifetime()
          .into(services),
    ],
  ])('is one singleton when it is registered by %s', async (_, register) => {
    const app = await application();
    const { services, lib } = app;
    await register(app);
    if (!services.has(lib.Board)) await app.pick('Board', 'Banner').into(services);
    await using host = await startHost(services);
    const scope = host.provider.createScope();
    expect(scope.get(lib.Board).ticker.starts).toBe(1);
    expect(scope.get(lib.Banner).feed).toBe(scope.get(lib.Board).ticker);
  });

  it.each(['class', 'factory'])('stays one singleton when a test overrides it with a %s', async (kind) => {
    const { services, pick, lib } = await application();
    class Fake extends lib.Ticker {}
    await pick('Ticker').asSelf().as(HostedService).addClasses(named('Board')).into(services);
    services.override(lib.Ticker, kind === 'class' ? { class: Fake } : { factory: () => new Fake() });
    await using host = await startHost(services);
    expect(host.provider.get(lib.Board).ticker).toMatchObject({ constructor: Fake, starts: 1 });
  });

  it('keeps a lifetime that is named, and is refused once something takes a copy', async () => {
    const { services, pick, lib } = await application();
    await pick('Ticker').asSelf().as(HostedService).withTransientLifetime().into(services);
    await using host = await startHost(services);
    expect(host.provider.get(lib.Ticker).starts).toBe(0);
    await pick('Board').into(services);
    const error = await rejectionOf(startHost(services));
    expect(error).toMatchObject({ code: 'invalid-hosted-service', class: lib.Ticker });
    expect(error.message).toMatch(/^Board takes Ticker \(app.ts:4\), but gets another instance/);
  });

  it.each<[string, (services, type) => unknown]>([
    ['as itself too', (services, type) => services.addSingleton(type).addSingleton(HostedService, type)],
    [
      'twice',
      (services, type) => services.addSingleton(HostedService, type).addSingleton(HostedService, type),
    ],
  ])('is refused when it is registered by hand %s', async (_, register) => {
    const { services, lib } = await application();
    register(services, lib.Ticker);
    expect((await rejectionOf(startHost(services))).message).toContain('make two instances of it');
  });

  it('can be passed on by a factory, as the hint says, but only as a singleton', async () => {
    const { services, pick, lib } = await application();
    await pick('Board', 'Ticker').into(services);
    services.addFactory(HostedService, (provider) => provider.get(lib.Ticker));
    expect((await rejectionOf(startHost(services))).message).toContain('addSingleton(Ticker).addFactory(');
    await using host = await startHost(services.addSingleton(lib.Ticker));
    expect(host.provider.get(lib.Board).ticker.starts).toBe(1);
  });

  it('may have a second instance with a key or arguments of its own', async () => {
    const { services, lib } = await application();
    for (const pace of [2, 3]) services.addSingleton(HostedService, lib.Ticker, { args: { pace } });
    services.addSingleton(lib.Ticker, { args: { pace: 4 } }).addSingleton(lib.Ticker, { key: 'spare' });
    await using host = await startHost(services);
    expect(host.provider.getAll(HostedService)).toMatchObject([{ starts: 1 }, { starts: 1 }]);
  });
});

describe('a class that implements HostedService', () => {
  it('stops the host when nothing would start it, and starts once its rule says so', async () => {
    const { services, pick, lib } = await application();
    await pick('Sweeper').into(services);
    const error = await rejectionOf(startHost(services));
    expect(error).toMatchObject({ code: 'invalid-hosted-service', class: lib.Sweeper });
    expect(error.message).toContain(
      '.addClasses((c) => c.named("Sweeper")).as(HostedService).withSingletonLifetime()',
    );

    const mended = new ServiceCollection();
    await pick('Sweeper')
      .as(HostedService)
      .withSingletonLifetime()
      .addClasses(named('Sweep*', 'Ticker'))
      .withScopedLifetime()
      .into(mended);
    await using host = await startHost(mended);
    expect(host.provider.get(lib.Sweeper).starts).toBe(1);
  });

  it.each<[string, (app) => unknown]>([
    ['no rule selects it', ({ pick, services }) => pick('Ticker').into(services)],
    ['a Factory makes it', ({ pick, services }) => pick('Sweeper', 'Agency').into(services)],
    [
      'a hosted service takes a list of its kind',
      ({ pick, services }) =>
        pick('Foreman').as(HostedService).addClasses(named('Sweeper')).as(contract('Job')).into(services),
    ],
    [
      'it is only the base of a hosted class',
      ({ pick, services }) =>
        pick('NightSweeper').as(HostedService).addClasses(named('Sweeper')).into(services),
    ],
    [
      'it decorates hosted services',
      async ({ pick, services, lib }) => {
        await pick('Ticker').as(HostedService).addClasses(named('Traced')).into(services);
        services.decorate(HostedService, lib.Traced);
      },
    ],
    [
      'a condition has switched its hosting off',
      ({ pick, services }) =>
        pick('Sweeper')
          .addClasses(named('Sweeper'))
          .as(HostedService)
          .when({ profile: 'worker' })
          .into(services),
    ],
    [
      'a test has removed the hosted services',
      async ({ pick, services }) => {
        await pick('Sweeper').asSelf().as(HostedService).into(services);
        services.remove(HostedService);
      },
    ],
    [
      'a test has overridden them',
      async ({ pick, services }) => {
        await pick('Sweeper').asSelf().as(HostedService).into(services);
        services.override(HostedService, { value: { start() {} } });
      },
    ],
    [
      'it is registered under a key',
      ({ pick, services }) => pick('Sweeper').asSelf().as(HostedService).withKey('later').into(services),
    ],
    [
      'a factory passes it on',
      ({ services, lib }) =>
        services.addSingleton(lib.Sweeper).addFactory(HostedService, (provider) => provider.get(lib.Sweeper)),
    ],
  ])('lets the host start when %s', async (_, register) => {
    const app = await application();
    await register(app);
    await expect(startHost(app.services).then((host) => host.stop())).resolves.toBeUndefined();
  });
});
