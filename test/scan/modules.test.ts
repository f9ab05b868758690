import { ServiceCollection, scan, token } from 'scanwire';
import { beforeEach, describe, expect, it } from 'vitest';
import { gate, idle, problemsOf } from '../container/stand-ins.js';
import { rejectionOf } from '../support/errors.js';
import { classWith, filled, reasonsOf, rows, rowsOf } from './support.js';

const [Db, Url, Client] = ['Db', 'Url', 'Client'].map((name) => token(name));
const Plain = classWith('Plain');
const ran = [];
beforeEach(() => void ran.splice(0));

function moduleNamed(name, statics = {}, register = (_services, _context) => {}) {
  const type = classWith(name, statics);
  type.prototype.register = async (services, context) => {
    await register(services, context);
    ran.push(name);
  };
  return type;
}
const modules = (...classes) =>
  scan()
    .fromClasses(...classes)
    .addModules();

describe('addModules', () => {
  it('runs the classes that have a register method, with the collection and the context', async () => {
    const Module = moduleNamed('M', {}, (services, { profiles, config }) =>
      services.addValue(Url, `${profiles}:${config.url}`),
    );
    const services = new ServiceCollection();
    const chain = scan(undefined, { profiles: 'dev', config: { url: 'u' } })
      .fromClasses(Plain, Module)
      .addModules();
    expect((await chain.into(services)).modules).toEqual([Module]);
    expect(rows(services)).toEqual(['Url=value singleton']);
    expect(services.build().get(Url)).toBe('dev:u');
  });

  it('finishes each before the next, by order and then as found', async () => {
    class Field {
      order = 1;
      register() {
        ran.push('Field');
      }
    }
    await filled(
      modules(
        moduleNamed('Late', { order: 2 }),
        moduleNamed('Slow', {}, idle),
        moduleNamed('Next'),
        moduleNamed('Early', { service: { order: -1 } }),
        Field,
      ),
    );
    expect(ran).toEqual(['Early', 'Slow', 'Next', 'Field', 'Late']);
  });

  it('runs dependencies first, whatever their order or rule, and a shared one once', async () => {
    const Core = moduleNamed('Core', { order: 9 });
    const [Left, Right] = ['Left', 'Right'].map((name) => moduleNamed(name, { dependsOn: [Core] }));
    await filled(
      modules(moduleNamed('App', { dependsOn: [Right, Left] }), Left, Right)
        .fromClasses(Core)
        .addModules(),
    );
    expect(ran).toEqual(['Core', 'Right', 'Left', 'App']);
  });

  it('runs a module once per collection, also across rules and scans', async () => {
    const Core = moduleNamed('Core');
    const services = await filled(modules(Core).addModules());
    expect(await reasonsOf(modules(Core), services)).toEqual(['Core: it has already run']);
    await filled(modules(moduleNamed('App', { dependsOn: [Core] })), services);
    await filled(modules(Core));
    expect(ran).toEqual(['Core', 'App', 'Core']);
  });

  it('skips a module whose dependency was skipped', async () => {
    const Off = moduleNamed('Off', { when: false });
    expect(await reasonsOf(modules(moduleNamed('App', { dependsOn: [Off] }), Off))).toContain(
      'App: it depends on Off, which was skipped',
    );
    expect(ran).toEqual([]);
  });

  it('judges a condition about services after all the unconditional work, wherever the module stands', async () => {
    const Fallback = moduleNamed('Fallback', { when: { missing: Db } });
    const Extra = moduleNamed('Extra', { when: { present: Db } });
    await filled(modules(Fallback, Extra).fromClasses(Plain).as(Db));
    expect(ran).toEqual(['Extra']);
  });

  it("judges a module's condition after the modules that it depends on have run", async () => {
    const Fallback = moduleNamed('Fallback', { when: { missing: Db } }, (services) =>
      services.addValue(Db, 1),
    );
    await filled(modules(moduleNamed('Extra', { when: { present: Db }, dependsOn: [Fallback] }), Fallback));
    expect(ran).toEqual(['Fallback', 'Extra']);
  });

  it('lets a module decorate what earlier rules registered, and run a scan of its own', async () => {
    const Module = moduleNamed('M', {}, async (services) => {
      services.decorate(Db, () => 'decorated');
      await scan().fromClasses(Plain).as(Client).into(services);
    });
    const provider = (
      await filled(scan().fromClasses(Plain).as(Db).fromClasses(Module).addModules())
    ).build();
    expect([provider.get(Db), provider.get(Client)]).toEqual(['decorated', expect.any(Plain)]);
  });

  it('undoes every module when one fails, so that all can run again', async () => {
    const cause = new Error('no database');
    const Good = moduleNamed('Good', {}, (services) => scan().fromClasses(Plain).into(services));
    const Bad = moduleNamed('Bad', {}, () => Promise.reject(cause));
    const services = new ServiceCollection();
    expect(await rejectionOf(modules(Good, Bad).into(services))).toMatchObject({
      code: 'module-failed',
      class: Bad,
      cause,
      message: 'The module Bad failed: no database',
    });
    expect(rows(services)).toEqual([]);
    expect(await rowsOf(modules(Good), services)).toEqual(['Plain=Plain']);
  });

  it('keeps a second scan out while a module is still at work', async () => {
    const { opened, open } = gate();
    const services = new ServiceCollection();
    const first = modules(moduleNamed('Slow', {}, () => opened)).into(services);
    await idle();
    const error = await rejectionOf(scan().fromClasses(Plain).into(services));
    open();
    await first;
    expect(error.code).toBe('scan-in-progress');
    expect(error.message).toContain('Await one scan before the next.');
  });

  it('refuses a loop, an unselected dependency and constructor parameters', async () => {
    const One = moduleNamed('One');
    const Two = moduleNamed('Two', { dependsOn: [One] });
    class Needy {
      constructor(readonly db) {}
      register() {}
    }
    const refusal = async (...classes) => {
      const error = await rejectionOf(filled(modules(...classes)));
      expect(error.code).toBe('invalid-module');
      return error.message;
    };
    expect(await refusal(Two)).toBe('The module Two depends on One, which no addModules() rule selected.');
    One.dependsOn = [Two];
    expect(await refusal(One, Two)).toBe('Modules depend on each other: One → Two → One');
    expect(await refusal(Needy)).toContain('The module Needy has constructor parameters');
  });

  it.each([{ order: '1' }, { dependsOn: [undefined] }, { when: 'dev' }, { factories: [] }])(
    'refuses the statics %j',
    async (statics) => {
      expect((await rejectionOf(filled(modules(moduleNamed('M', statics))))).message).toContain(
        `M.${Object.keys(statics)[0]}`,
      );
    },
  );
});

describe("a module's factories", () => {
  class Data {
    static factories = {
      connect: { as: Db, lifetime: 'singleton', inject: [Url] },
      client: { as: Client, key: 'k', inject: [Db] },
      fallback: { as: Url, when: { missing: Url } },
    };
    #scheme = 'db:';
    register() {}
    async connect(url) {
      return this.#scheme + url;
    }
    client(db, retries = 3) {
      return [db, retries];
    }
    fallback() {
      return 'local';
    }
  }

  it('have wired parameters, lifetimes, keys and conditions, and may be async', async () => {
    const clientOf = async (services) =>
      (await (await filled(modules(Data), services)).buildAsync()).get(Client, 'k');
    expect(await clientOf(new ServiceCollection())).toEqual(['db:local', 3]);
    expect(await clientOf(new ServiceCollection().addValue(Url, 'remote'))).toEqual(['db:remote', 3]);
  });

  it('are validated at build', async () => {
    const [problem] = problemsOf((await filled(modules(Data))).remove(Url));
    expect(problem.message).toContain('Data.connect() needs Url (parameter "url")');
  });

  it('are inherited, and a subclass that marks one again replaces the mark', async () => {
    class Special extends Data {
      static factories = { connect: { as: Db, lifetime: 'scoped', inject: [Url] } };
    }
    expect((await rowsOf(modules(Special))).sort()).toEqual([
      'Client=factory#k',
      'Db=factory scoped',
      'Url=factory',
    ]);
  });

  it.each([
    [{ absent: { as: Db } }, 'has no method "absent" to use as a factory.'],
    [{ register: {} }, 'does not say what register() makes.'],
  ])('must exist and name a service (%#)', async (factories, trouble) => {
    expect((await rejectionOf(filled(modules(moduleNamed('M', { factories }))))).message).toContain(trouble);
  });
});

it('a class that waited for its condition keeps its place, though a module ran a scan in between', async () => {
  const [Step, Db] = [token('Step'), token('Db')];
  class Extras {
    register(services) {
      return scan().fromClasses(classWith('Other')).into(services);
    }
  }
  const steps = [classWith('Auth', { service: { when: { present: Db } } }), classWith('Handler')];
  const chain = scan()
    .fromClasses(...steps)
    .as(Step)
    .fromClasses(Extras)
    .addModules();
  const provider = (await filled(chain, new ServiceCollection().addValue(Db, 1))).build();
  expect(provider.getAll(Step).map((each) => each.constructor)).toEqual(steps);
});
