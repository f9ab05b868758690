import { renameSync } from 'node:fs';
import { ServiceCollection, contract, scan, token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { rejectionOf, thrownBy } from '../support/errors.js';
import { Project } from '../support/project.js';
import { classWith, filled, onDisk, rows } from './support.js';

const One = classWith('One');

describe('intoSync', () => {
  it('registers a class list, and runs its modules, before it returns', () => {
    class Extras {
      register(services) {
        scan().fromClasses(classWith('Two')).intoSync(services);
      }
    }
    const services = new ServiceCollection();
    const report = scan().fromClasses(One).asSelf().fromClasses(Extras).addModules().intoSync(services);
    expect(rows(services)).toEqual(['One=One', 'Two=Two']);
    expect(report.modules).toEqual([Extras]);
  });

  it('does not start an async module, and leaves the target as it was', () => {
    let started = false;
    class Slow {
      async register() {
        started = true;
      }
    }
    const services = new ServiceCollection();
    const error = thrownBy(() =>
      scan().fromClasses(One).asSelf().fromClasses(Slow).addModules().intoSync(services),
    );
    expect(error).toMatchObject({
      code: 'sync-unavailable',
      message: expect.stringMatching(/Slow[^]*await into\(\)/),
    });
    expect([started, rows(services)]).toEqual([false, []]);
    expect(scan().fromClasses(One).intoSync(services).registrations).toHaveLength(1);
  });

  it('keeps out what a module adds after it has returned a promise', async () => {
    let finished;
    class Late {
      register(services) {
        return (finished = Promise.resolve().then(() => services.addSingleton(One)));
      }
    }
    const services = new ServiceCollection();
    expect(thrownBy(() => scan().fromClasses(Late).addModules().intoSync(services)).code).toBe(
      'sync-unavailable',
    );
    await finished;
    expect(rows(services)).toEqual([]);
  });

  it.each([
    [
      'a lazy module',
      scan()
        .fromModules({ 'a.ts': async () => ({ One }) })
        .addClasses(),
      'a.ts',
    ],
    [
      'a forEach that rejects',
      scan()
        .fromClasses(One)
        .forEach(() => Promise.reject(new Error('late'))),
      'forEach',
    ],
  ])('names %s as what it cannot wait for', (_, chain, named) => {
    expect(thrownBy(() => chain.intoSync(new ServiceCollection()))).toMatchObject({
      code: 'sync-unavailable',
      message: expect.stringContaining(named),
    });
  });

  it('reads the disk from CommonJS and from an ES module, and gets the classes of the application', () => {
    const script = (base, folder) => `
      const services = new ServiceCollection();
      scan(${base}).from('${folder}').addClasses().intoSync(services);
      console.log(services.has(Orders));`;
    const project = new Project({
      'cjs/orders.cjs': 'exports.Orders = class Orders {};',
      'esm/orders.js': 'export class Orders {}',
      'main.cjs': `const { ServiceCollection, scan } = require('scanwire'); const { Orders } = require('./cjs/orders.cjs');${script('__filename', 'cjs')}`,
      'main.js': `import { ServiceCollection, scan } from 'scanwire'; import { Orders } from './esm/orders.js';${script('import.meta', 'esm')}`,
    }).install();
    expect([project.run('main.cjs'), project.run('main.js')]).toEqual(['true\n', 'true\n']);
  });
});

describe('a prepared scan', () => {
  it('fills any number of collections without the disk', async () => {
    const app = onDisk({
      'app/a.ts': `
        export interface Store {}
        export class SqlStore implements Store {}
        export class Orders { constructor(readonly store: Store) {} }`,
    });
    const prepared = await app
      .start()
      .from('app')
      .addRoots((c) => c.named('Orders'))
      .withSingletonLifetime()
      .prepare();
    renameSync(app.path('app'), app.path('gone'));
    const [first, second] = [new ServiceCollection(), await filled(prepared)];
    prepared.intoSync(first);
    const stores = [first, second].map((services) => services.build().get(contract('Orders')).store);
    expect(stores[0]).toBeInstanceOf(stores[1].constructor);
    expect(stores[0]).not.toBe(stores[1]);
    expect(await prepared.classes()).toHaveLength(2);
  });

  it('asks the functions of a rule once, and runs modules and judges services for each target', async () => {
    const Db = token('Db');
    const calls = [];
    class Setup {
      register() {
        calls.push('module');
      }
    }
    const prepared = await scan()
      .fromClasses(classWith('Migrator', { service: { when: { present: Db } } }))
      .withLifetime(() => (calls.push('lifetime'), 'scoped'))
      .fromClasses(Setup)
      .addModules()
      .prepare();
    expect(rows(await filled(prepared))).toEqual([]);
    expect(rows(await filled(prepared, new ServiceCollection().addValue(Db, 1)))).toContain(
      'Migrator=Migrator scoped',
    );
    expect(calls).toEqual(['lifetime', 'module', 'module']);
  });

  it('fails when it is prepared, for what needs no target', async () => {
    const chain = scan()
      .fromClasses(One)
      .addClasses((c) => c.endingWith('Service'));
    expect((await rejectionOf(chain.prepare())).code).toBe('empty-rule');
  });
});
