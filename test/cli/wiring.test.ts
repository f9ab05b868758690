import { describe, expect, it } from 'vitest';
import { explainName } from '../../src/cli/wiring/explanation.js';
import { HostedService } from '../../src/entries/hosting.js';
import { ServiceCollection, all, contract, scan, token } from '../../src/index.js';
import { Project } from '../support/project.js';
import { described } from './support.js';

/** Scans one file of classes, which may use these declarations. */
async function wiringOf(
  classes: string,
  rules = (chain) => chain.addClasses().asSelfWithInterfaces(),
  byHand = (_services) => {},
) {
  const project = new Project({
    'app.ts': `export interface Store {}\nexport interface Handler<T> {}\n${classes}`,
  });
  const services = new ServiceCollection();
  await rules(scan(project.root, { cache: false }).from('app.ts')).into(services);
  byHand(services);
  return described(services);
}

const edgesOf = ({ nodes, edges }) =>
  edges.map(({ from, to, kind, problem }) => `${nodes[from].name} ${problem ?? kind} ${nodes[to].name}`);

describe('the graph', () => {
  it('has one node for a class behind several services, and an edge for each way to take it', async () => {
    const wiring = await wiringOf(`export class Sql implements Store {}
export class User { constructor(later: () => Store, { sql }: { sql: Sql }, size = 1) {} }`);
    expect(wiring.nodes).toMatchObject([
      { name: 'Sql', services: [{ service: { name: 'Sql' } }, { service: { name: 'Store' } }] },
      {
        name: 'User',
        parameters: [{ name: 'later', type: '() => Store' }, { name: 'sql', type: 'Sql' }, { name: 'size' }],
      },
    ]);
    expect(edgesOf(wiring)).toEqual(['User deferred Sql', 'User needs Sql']);
  });

  it('marks the edges of a cycle, a captive, an ambiguous and a missing service', async () => {
    const wiring = await wiringOf(
      `export class A { constructor(b: B, fine: One) {} }
export class B { constructor(a: A) {} }
export class One implements Store {}
export class Two implements Store {}
export class Holder { constructor(one: One) {} }
export class Picky { constructor(store: Store, handler: Handler<A>) {} }`,
      (chain) =>
        chain
          .addClasses()
          .asSelfWithInterfaces()
          .withLifetime((type) => (type.name === 'Holder' ? 'singleton' : 'scoped')),
    );
    expect(edgesOf(wiring)).toEqual([
      'A cycle B',
      'A needs One',
      'B cycle A',
      'Holder captive-dependency One',
      'Picky ambiguous-service One',
      'Picky ambiguous-service Two',
      'Picky missing-service Handler<A>',
    ]);
    expect(wiring.problems).toHaveLength(4);
    expect(wiring.nodes.flatMap((node) => node.problems)).toHaveLength(4);
  });

  it('describes a collection whose contract fits two declarations', async () => {
    const file = 'export interface Store {}\nexport class Sql implements Store {}';
    const project = new Project({ 'a.ts': file, 'b.ts': file });
    const services = new ServiceCollection().addValue(contract('Store'), 1);
    services.addTransient(
      class User {
        constructor(_stores) {}
      },
      { inject: [all(contract('Store'))] },
    );
    await scan(project.root, { cache: false }).from('*.ts').addClasses().into(services);
    const wiring = described(services);
    expect(wiring.problems.map(({ code }) => code)).toEqual(['ambiguous-contract', 'ambiguous-contract']);
    expect(wiring.registrations).toHaveLength(4);
  });
});

describe('a registration that no lookup gets', () => {
  const Store = token('Store');
  class First {}
  class Second {}
  const both = () => new ServiceCollection().addTransient(Store, First).addTransient(Store, Second);
  const shadowedIn = ({ registrations }) => registrations.flatMap((each) => (each.shadowed ? each.name : []));

  it('is noted, and is no warning, since the last registration by hand wins', () => {
    const wiring = described(both());
    expect([shadowedIn(wiring), wiring.warnings]).toEqual([['First'], []]);
  });

  it('is not a member of a list that is taken under its key', () => {
    class User {
      constructor(_stores) {}
    }
    const taking = (list) => shadowedIn(described(both().addTransient(User, { inject: [list] })));
    expect(taking(all(Store))).toEqual([]);
    expect(taking(all(Store, 'other'))).toEqual(['First']);
  });

  it("is not a composite's part, a class of one scan, or an open generic class beside a closed one", async () => {
    const wiring = await wiringOf(`export class Part implements Store {}
export class Whole implements Store { constructor(parts: Store[]) {} }
export class AnyHandler<T> implements Handler<T> {}
export class One implements Handler<Part> {}
export class Two implements Handler<Part> {}`);
    expect(shadowedIn(wiring)).toEqual([]);
  });

  it('is not a hosted service, which the host takes as a list', () => {
    const services = new ServiceCollection()
      .addSingleton(HostedService, First)
      .addSingleton(HostedService, Second);
    expect(shadowedIn(described(services))).toEqual([]);
  });

  it('may be a scanned class that a later value hides', async () => {
    const wiring = await wiringOf('export class Sql implements Store {}', undefined, (services) =>
      services.addValue(contract('Store'), {}),
    );
    expect(shadowedIn(wiring)).toEqual(['Sql']);
  });
});

it('warns of a plugin that failed', async () => {
  const project = new Project({
    'plugins/good.ts': 'export class Good {}',
    'plugins/bad.ts': 'export class {{',
  });
  const services = new ServiceCollection();
  await scan(project.root, { cache: false }).from('plugins/*', { isolate: true }).addClasses().into(services);
  expect(described(services).warnings).toMatchObject([{ code: 'plugin-failed', file: 'plugins/bad.ts' }]);
});

describe('an explanation', () => {
  it('of a service has its registrations, its users and the classes that could have served', async () => {
    const wiring = await wiringOf(
      `export class Sql implements Store {}
export class Memory implements Store {}
export class User { constructor(store: Store) {} }
export class Direct { constructor(sql: Sql) {} }`,
      (chain) => chain.addClasses((c) => c.except((e) => e.named('Memory'))).asSelfWithInterfaces(),
    );
    expect(explainName(wiring, 'Store')).toMatchObject([
      {
        kind: 'service',
        registrations: [{ name: 'Sql', rule: 1 }],
        usedBy: [{ name: 'User', parameter: 'store' }],
        otherImplementers: [{ name: 'Memory', reasons: [expect.stringContaining('except() leaves it out')] }],
      },
    ]);
  });

  it('covers a generic family, or one member', async () => {
    const wiring = await wiringOf(
      `export class A implements Handler<string> {}\nexport class B implements Handler<number> {}`,
    );
    expect(explainName(wiring, 'Handler')).toMatchObject([{ registrations: [{ name: 'A' }, { name: 'B' }] }]);
    expect(explainName(wiring, 'Handler<number>')).toMatchObject([{ registrations: [{ name: 'B' }] }]);
  });

  it('is given for each namesake, or for the one whose path is named', async () => {
    const project = new Project({
      'a/store.ts': 'export class Store {}',
      'data/store.ts': 'export abstract class Store {}',
    });
    const services = new ServiceCollection();
    await scan(project.root, { cache: false }).from('**').addClasses().into(services);
    const wiring = described(services);
    expect(explainName(wiring, 'Store')).toMatchObject([
      { file: 'data/store.ts', registrations: [], skipped: [{ reason: 'it is abstract' }] },
      { file: 'a/store.ts', registrations: [{ rule: 1 }], skipped: [] },
    ]);
    expect(explainName(wiring, 'a/store.ts#Store')).toMatchObject([{ file: 'a/store.ts' }]);
  });

  it('takes an abstract class for one subject, as a service, a base and a skipped class', async () => {
    const wiring = await wiringOf('export abstract class Base {}\nexport class Sql extends Base {}');
    expect(explainName(wiring, 'Base')).toMatchObject([{ file: 'app.ts', registrations: [{ name: 'Sql' }] }]);
  });

  it('takes an interface and its companion token for one service', async () => {
    const wiring = await wiringOf(`import { token } from 'scanwire';
export const Store = token<Store>('Store');
export class Sql implements Store {}
export class User { constructor(store: Store) {} }`);
    expect(explainName(wiring, 'Store')).toMatchObject([
      { registrations: [{ name: 'Sql' }], usedBy: [{ name: 'User' }] },
    ]);
  });
});
