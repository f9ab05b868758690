import { describe, expect, it } from 'vitest';
import { misnamedContracts } from '../../src/generate/check/misnamed-contracts.js';
import { ServiceCollection, contract, input, scan, use } from '../../src/index.js';
import { scanned } from '../container/diagnostics/support.js';
import { Project } from '../support/project.js';
import { described } from './support.js';
import { App } from './run.js';

describe('a contract whose name is not that of its type', () => {
  async function misnamedIn(calls: string[], byHand = (_services) => {}) {
    const project = new Project({
      'f/a.ts': `export interface Orders {}
        export interface Users {}
        export interface Handler<T> {}
        export type Accounts = Users;
        export class SqlOrders implements Orders {}
        export class SqlUsers implements Users, Handler<string> {}`,
      'services.ts': '',
      'other/types.ts': 'export interface Ledger {} export interface View<T> {}',
      'elsewhere/main.ts': `import { contract, contract as named } from 'scanwire'; import type { Accounts, Handler, Orders, SqlOrders, Users as People } from '../f/a.js'; import type { Ledger, View } from '../other/types.js';
        ${calls.join(';\n')}`,
    });
    const services = new ServiceCollection();
    await scan(project.root, { cache: false }).from('f').addClasses().asSelfWithInterfaces().into(services);
    byHand(services);
    return misnamedContracts(project.path('services.ts'), services.build()['~plan']().planAll());
  }

  it('is found in any file of the package', async () => {
    const found = await misnamedIn([`contract<Orders>('Users')`, `named<Orders>('Purchases')`]);
    expect(found).toMatchObject(
      [2, 3].map((line) => ({ code: 'misnamed-contract', file: 'elsewhere/main.ts', line })),
    );
  });

  it('is not an alias, a renamed import, a member, an implementation or a type without a declaration', async () => {
    const calls = [
      "<People>('Users')",
      "<Accounts>('Accounts')",
      "<Accounts>('Users')",
      "<Handler<string>>('Handler')",
    ];
    calls.push(
      "<Orders>('SqlOrders')",
      "<SqlOrders>('Orders')",
      "<string>('Secret')",
      "<any>('Orders')",
      "<{ a: 1 }>('Orders')",
      "<Date>('Now')",
    );
    expect(await misnamedIn(calls.map((call) => `contract${call}`))).toEqual([]);
  });

  it('is not a view of the named type, nor a contract of another application in the package', async () => {
    expect(await misnamedIn([`contract<View<Orders>>('Orders')`, `contract<Ledger>('Books')`])).toEqual([]);
    expect(await misnamedIn([`contract<Handler<Orders>>('Orders')`])).toHaveLength(1);
  });

  it('is not a name that is registered by hand, unless that looks like a replacement that missed', async () => {
    class Report {
      constructor(_orders) {}
    }
    const archive = (services) => services.addValue(contract('Archive'), {});
    const taken = (services) => archive(services).addTransient(Report, { inject: [contract('Archive')] });
    expect(await misnamedIn([`contract<Ledger>('Archive')`], archive)).toEqual([]);
    expect(await misnamedIn([`contract<Orders>('Archive')`], taken)).toEqual([]);
    expect(await misnamedIn([`contract<Orders>('Archive')`], archive)).toHaveLength(1);
  });
});

describe('the lists of a generic family', () => {
  const membersOf = async (parameter: string, query: string) => {
    const services = await scanned({
      'f/a.ts': `export interface Event {}
        export interface Placed extends Event {}
        export interface Rushed extends Placed {}
        export interface Paid {}
        export interface Handler<${parameter}> {}
        ${['Event', 'Placed', 'Rushed', 'Paid'].map((name) => `export class On${name} implements Handler<${name}> {}`).join('\n')}
        export class Bus { constructor(handlers: Handler<Placed>[]) {} }`,
    });
    const [list] = described(services, query).lists;
    return list.members.map(({ name, listed, reason }) => `${listed} ${name}: ${reason}`);
  };

  it('say why each member is in or out', async () => {
    expect(await membersOf('in E', 'Bus')).toEqual([
      'true OnEvent: Event is a supertype of Placed, and the parameter is declared "in", so the list takes supertypes',
      'true OnPlaced: it has the same type arguments',
      'false OnRushed: Rushed is a subtype of Placed, and the parameter is declared "in", so the list takes supertypes',
      'false OnPaid: Paid is unrelated to Placed, and the parameter is declared "in", so the list takes supertypes',
    ]);
    expect(await membersOf('E extends Placed', 'OnPaid')).toEqual([
      "true OnPaid: Placed is the parameter's constraint, which matches every member",
    ]);
  });
});

it('notes what the wiring says of each registration, and never a value', async () => {
  const services = await scanned(
    {
      'f/a.ts': `export interface Store {}
        export interface Mailer {}
        export class MongoStore implements Store {}
        export class SqlStore implements Store {}
        export class SmtpMailer implements Mailer {}
        export class OrdersController { constructor(store: Store, mailer: Mailer, secret: string, rounds: number, pool: object) {} }`,
    },
    (from) =>
      from
        .addRoots((c) => c.endingWith('Controller'))
        .prefer((c) => c.named('Mongo*'))
        .decoratedBy(function logged(inner) {
          return inner;
        })
        .withArguments((type) =>
          type.name === 'OrdersController' ? { secret: input('jwt'), rounds: 1234, pool: use(Map) } : {},
        ),
  );
  services.addValue(Map, input('pool')).addFactory(Set, () => new Set(), { dispose: false });
  const wiring = described(services.override(contract('Mailer'), { value: {} }));
  expect([...wiring.problems, ...wiring.warnings]).toEqual([]);
  const notes = Object.fromEntries(
    wiring.registrations.map(({ service, notes }) => [service.name, notes.join('; ')]),
  );
  expect(notes).toMatchObject({
    OrdersController: 'arguments: secret from input("jwt"), rounds, pool from Map',
    Store: 'drawn in by OrdersController; preferred',
    Mailer: 'override',
    Map: 'from input("pool")',
    Set: 'dispose: false',
  });
  expect(wiring.nodes.find(({ name }) => name === 'logged')!.notes).toEqual(['decoratedBy']);
  expect(JSON.stringify(wiring)).not.toContain('1234');
});

it('has check list each warning once, and find the stale catalog that a module uses', () => {
  const app = new App({
    'f/hash.js': 'export class HashService { constructor(rounds = 4) {} }',
    'wiring.js': `import { scan } from 'scanwire';
      export default scan(import.meta, { onWarning: 'log' }).from('f').addClasses().addClasses((c) => c.named('Hash*')).withArguments({ rounds: 12 });`,
    'services.js': `import { ServiceCollection } from 'scanwire';
      import catalog from './catalog.js';
      import wiring from './wiring.js';
      export const services = new ServiceCollection();
      await wiring.using(catalog).into(services);
      services.build();`,
  });
  app.scanwire('generate', 'wiring.js', '--out', 'catalog.js');
  const strict = app.scanwire('check', 'services.js', '--strict');
  expect([strict.status, strict.stderr]).toEqual([1, '']);
  expect(strict.stdout).toMatch(/^warning shadowed-rule[^]*0 problems, 1 warning/);

  app.write({ 'f/late.js': 'export class LateService {}' });
  const { status, data } = app.json('check', 'services.js');
  expect(status).toBe(1);
  expect(data.problems).toMatchObject([
    { code: 'stale-catalog', message: expect.stringContaining('LateService') },
  ]);
});
