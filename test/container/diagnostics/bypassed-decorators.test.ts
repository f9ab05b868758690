import { ServiceCollection, contract, token, use } from 'scanwire';
import { intercept } from 'scanwire/intercept';
import { describe, expect, it } from 'vitest';
import { filled, onDisk } from '../../scan/support.js';
import { thrownBy } from '../../support/errors.js';
import { classNamed } from '../stand-ins.js';

const warningsOf = (services) => services.build({ onWarning: 'ignore' }).warnings;
const named =
  (...names) =>
  (c) =>
    c.named(...names);

async function application(source, rules) {
  const { start, load } = onDisk({
    'app.ts': `import type { Factory, Keyed, Lazy } from 'scanwire';\n${source}`,
  });
  const app = await load('app.ts');
  return { ...app, services: await filled(rules(start().from('app.ts'), app)) };
}

describe('a parameter that takes a decorated class', () => {
  const pages = (parameter, rules = (from) => from.asSelfWithInterfaces().addDecorators()) =>
    application(
      `export interface Visible {} export interface Page extends Visible {}
      export interface SecretPage extends Page {} export interface Named {}
      export class AdminPage implements SecretPage, Named { constructor(title = '') {} }
      export class Guarded implements Page { constructor(readonly inner: Page) {} }
      export class Routes { constructor(readonly page: ${parameter}) {} }`,
      (from, app) => rules(from.addClasses(named('Routes')).addClasses(named('AdminPage')), app),
    );

  it.each([
    ['AdminPage', 'AdminPage', (page) => page],
    ['AdminPage | undefined', 'AdminPage', (page) => page],
    ['() => AdminPage', 'AdminPage', (page) => page()],
    ['Lazy<AdminPage>', 'AdminPage', (page) => page.value],
    ['Promise<AdminPage>', 'AdminPage', (page) => page.then((each) => each)],
    ['Factory<AdminPage>', 'AdminPage', (page) => page()],
    ['Factory<AdminPage, Partial<Date>>', 'AdminPage', (page) => page({})],
    ['SecretPage', 'contract("SecretPage")', (page) => page],
    ['SecretPage[]', 'contract("SecretPage")', (page) => page[0]],
    ['Visible', 'contract("Visible")', (page) => page],
    ['() => Visible[]', 'contract("Visible")', (page) => page()[0]],
    ['Factory<Visible>', 'contract("Visible")', (page) => page()],
  ])('as %s is refused, until use() says that the bare object is meant', async (type, service, objectIn) => {
    const { services, Routes, AdminPage, Guarded } = await pages(type);
    const error = thrownBy(() => services.build());
    expect(error).toMatchObject({ code: 'bypassed-decorator', class: Routes, decorator: Guarded, line: 6 });
    expect(error.message).toContain(`withArguments(Routes, { page: use(${service}) })`);

    const meant = service === 'AdminPage' ? AdminPage : contract(service.split('"')[1]);
    const { page } = services
      .withArguments(Routes, { page: use(meant) })
      .build()
      .get(Routes);
    expect(await objectIn(page)).toBeInstanceOf(AdminPage);
  });

  it.each(['Page', 'Page[]', 'Lazy<Page>', 'Factory<Page>', 'Factory<Page, Partial<Date>>', 'Named'])(
    'as %s is sound, and so is a direct lookup',
    async (type) => {
      const { services, AdminPage } = await pages(type);
      expect(services.build().get(AdminPage)).toBeInstanceOf(AdminPage);
    },
  );

  it('is refused when a Factory builds a class that is registered only as the interface', async () => {
    const { services } = await pages('Factory<AdminPage>', (rule) =>
      rule.as(contract('Page')).addDecorators(),
    );
    expect(warningsOf(services)).toMatchObject([{ code: 'bypassed-decorator' }]);
  });

  it('is refused when it chooses by key', async () => {
    const { services, Routes } = await pages('Keyed<Visible>', (rule) =>
      rule.asImplementedInterfaces().withKey('admin').addDecorators().withKey('admin'),
    );
    expect(warningsOf(services)).toMatchObject([{ code: 'bypassed-decorator' }]);
    services.withArguments(Routes, { page: use(contract('Visible')) });
    expect(services.build().get(Routes).page.keys()).toEqual(['admin']);
  });

  it('is refused when the class is registered by hand', async () => {
    const { services, AdminPage } = await pages('AdminPage');
    expect(warningsOf(services.addSingleton(AdminPage, { args: { title: 'Admin' } }))).toMatchObject([
      { code: 'bypassed-decorator' },
    ]);
  });

  it('is sound when its interface has the decorator too, or decoratedBy wraps the class', async () => {
    const { services, Guarded } = await pages('Visible');
    expect(warningsOf(services.decorate(contract('Visible'), Guarded))).toEqual([]);
    const wrapped = await pages('AdminPage', (rule) =>
      rule.asSelfWithInterfaces().decoratedBy((inner) => inner),
    );
    expect(warningsOf(wrapped.services)).toEqual([]);
  });

  it('is sound when a test has put a fake in the place of the decorated service', async () => {
    const { services } = await pages('AdminPage');
    expect(warningsOf(services.override(contract('Page'), { value: {} }))).toEqual([]);
  });

  it('is refused when a Factory would get past an interceptor', async () => {
    const { services } = await pages('Factory<AdminPage>', (rule) => rule.as(contract('Page')));
    intercept(services, named('AdminPage'), (call) => call.proceed());
    expect(warningsOf(services)[0].message).toContain('goes round intercept(a function)');
  });

  it('is refused only for the members of a generic family that are decorated', async () => {
    const { services, User, Reports, SqlRepo } = await application(
      `export interface Repo<T> {} export class User {} export class Order {}
      export class SqlRepo<T> implements Repo<T> {}
      export class Reports { constructor(readonly users: SqlRepo<User>, orders: SqlRepo<Order>) {} }`,
      (from) => from.addClasses(named('SqlRepo', 'Reports')).asSelfWithInterfaces().withSingletonLifetime(),
    );
    services.decorate(contract('Repo').of(User), (inner) => inner);
    expect(warningsOf(services)).toMatchObject([{ code: 'bypassed-decorator', parameter: 'users' }]);
    const provider = services.withArguments(Reports, { users: use(SqlRepo) }).build();
    expect(provider.get(Reports).users).toBe(provider.get(contract('Repo').of(User)));
  });

  describe('in a wiring by hand', () => {
    const Queue = token('Queue');
    class Redis {
      constructor(readonly url = '') {}
    }
    class Worker {
      static inject = [Redis];
      constructor(readonly queue) {}
    }
    const wiring = (options?) =>
      new ServiceCollection()
        .addSingleton(Queue, Redis)
        .addSingleton(Redis, options ?? {})
        .decorate(Queue, classNamed('Metered', Queue));

    it('is refused, unless its own registration names the class', () => {
      const services = wiring().addTransient(Worker);
      expect(warningsOf(services)).toMatchObject([{ code: 'bypassed-decorator', class: Worker }]);
      expect(warningsOf(services.withArguments(Worker, { queue: use(Redis) }))).toEqual([]);
      expect(warningsOf(wiring().addTransient(Worker, { inject: [Redis] }))).toEqual([]);
    });

    it('is sound when the class has other arguments there', () => {
      expect(warningsOf(wiring({ args: { url: 'second' } }).addTransient(Worker))).toEqual([]);
    });
  });
});

describe('a parameter that declares a class and gets its wrapper', () => {
  const wrapping = (members, wrapper, more = '') =>
    application(
      `export interface Command { run(): void } ${more}
      export class Import ${members}
      export class Timed ${wrapper}
      export class Menu { constructor(readonly command: Import) {} }`,
      (from, { Timed }) => from.addClasses(named('Import')).decoratedBy(Timed).addClasses(named('Menu')),
    );
  const timed = (members = '') =>
    `implements Command { constructor(private inner: Command) {} run() {} ${members} }`;
  const command = (members) => `implements Command { run() {} ${members} }`;

  it.each([
    ['a method', 'undo() {}'],
    ['an arrow function', 'undo = () => {}'],
    ['a getter', 'get undo() { return 1 }'],
    ['a field', 'undo = 1'],
    ['a parameter property', 'constructor(readonly undo = 1) {}'],
  ])('is refused when the wrapper lacks %s, until use() says that it will do', async (_, member) => {
    const { services, Menu, Import, Timed } = await wrapping(command(member), timed());
    const error = thrownBy(() => services.build());
    expect(error).toMatchObject({ code: 'bypassed-decorator', class: Menu, decorator: Timed });
    expect(error.message).toContain('which lacks undo.');
    expect(error.message).toContain('withArguments(Menu, { command: use(Import) })');
    services.withArguments(Menu, { command: use(Import) });
    expect(services.build().get(Menu).command).toBeInstanceOf(Timed);
  });

  it('is refused when the wrapper lacks what the class inherits', async () => {
    const base = 'abstract class Undoable { undo() {} protected note() {} }';
    const { services } = await wrapping(`extends Undoable ${command('')}`, timed(), base);
    expect(warningsOf(services)[0].message).toContain('which lacks undo.');
  });

  it.each([
    [
      'the others are hidden',
      command('private a() {} protected b = 1; #c() {} static d() {} e?: string'),
      timed(),
    ],
    ['only disposal is left', command('dispose() {} [Symbol.dispose]() {}'), timed()],
    ['it forwards by a field', command('undo() {}'), timed('undo = () => {}')],
    ['it forwards a field by a getter', command('undo = 1'), timed('get undo() { return 1 }')],
    [
      'it extends the class',
      command('undo = 1'),
      'extends Import { constructor(inner: Import) { super() } }',
    ],
    ['it is a proxy', command('undo() {}'), '{ constructor(inner: object) { return new Proxy(inner, {}) } }'],
  ])('is sound when %s', async (_, members, wrapper) => {
    expect(warningsOf((await wrapping(members, wrapper)).services)).toEqual([]);
  });

  it('is judged by its methods alone when the wrapper is not among the sources', async () => {
    class Outside {
      size = 0;
      constructor(readonly inner) {}
      run() {}
    }
    const { services } = await application(
      `export class Import { size = 1; run() {} undo() {} }
      export class Menu { constructor(command: Import) {} }`,
      (from) => from.addClasses(named('Import')).decoratedBy(Outside).addClasses(named('Menu')),
    );
    expect(warningsOf(services)[0].message).toContain('which lacks undo.');
  });

  it('is refused when a factory makes the class', async () => {
    const { services, Import } = await wrapping(command('undo() {}'), timed());
    expect(warningsOf(services.addFactory(Import, () => new Import()))[0].message).toContain('lacks undo.');
  });

  it('is refused when decorate() wraps the class, behind an interceptor too', async () => {
    const { services, Import, Timed } = await application(
      `export interface Command { run(): void }
      export class Import ${command('undo() {}')} export class Timed ${timed()}
      export class Menu { constructor(command: Import) {} }`,
      (from) => from.addClasses(named('Import', 'Menu')),
    );
    intercept(services.decorate(Import, Timed), named('Import'), (call) => call.proceed());
    expect(warningsOf(services)[0].message).toContain('which lacks undo.');
  });
});

describe('one value that is registered as a decorated service and as its base', () => {
  const reports = async (asReader) => {
    const { services } = await application(
      `export interface Reader {} export interface Ledger extends Reader {}
      export class Report { constructor(readonly reader: Reader, readonly ledger: Ledger) {} }`,
      (from) => from.addClasses(),
    );
    const ledger = {};
    services.addValue(contract('Ledger'), ledger).addValue(contract('Reader'), asReader(ledger));
    return warningsOf(services.decorate(contract('Ledger'), (inner) => ({ inner }))).map(({ code }) => code);
  };

  it('is refused to whoever takes the base, while another value is not', async () => {
    expect(await reports((ledger) => ledger)).toEqual(['bypassed-decorator']);
    expect(await reports(() => ({}))).toEqual([]);
  });
});
