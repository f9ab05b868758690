import { describe, expect, it } from 'vitest';
import { link, under } from '../disk/support.js';
import { application } from './support.js';

describe('namesakes', () => {
  const feature = (name: string) => ({
    [`${name}/store.ts`]: `export interface Store { read(): string } export class ${name}Store implements Store { read = () => '${name}'; }`,
    [`${name}/service.ts`]:
      "import type { Store } from './store.js'; export class Service { constructor(readonly store: Store) {} }",
  });
  const { run } = application({ ...feature('orders'), ...feature('users') });
  const got = run(`
    import { Service as Orders } from './lib/orders/service.js';
    import { Service as Users } from './lib/users/service.js';
    await lib.addClasses().asSelfWithInterfaces().into(services);
    const provider = services.build();
    print({
      wired: [Orders, Users].map((each) => provider.get(each).store.read()),
      from: ['orders/store.ts', 'users/store'].map((from) => provider.get(contract('Store', from)).read()),
      bare: (await failure(() => provider.get(contract('Store')))).message,
    });`);

  it('are separate services, each wired to its own, though their members are the same', () =>
    expect(got.wired).toEqual(['orders', 'users']));
  it('are told apart by the end of their path', () => expect(got.from).toEqual(['orders', 'users']));
  it('are both listed when the name alone is given', () =>
    expect(got.bare).toMatch(/lib\/orders\/store\.ts[^]*lib\/users\/store\.ts/));
});

it('takes a token beside an interface of its name for that interface', () => {
  const { run } = application({
    'clock.ts':
      "import { token } from 'scanwire'; export interface Clock {} export const Clock = token<Clock>('the time');",
    'zone.ts':
      "import { token } from 'scanwire'; export interface Zone {} export const Zone = token<Zone>('Zone');",
    'system-clock.ts': `import type { Clock } from './clock.js'; import type { Zone } from './zone.js';
      export class SystemClock implements Clock { constructor(readonly zone: Zone) {} }`,
  });
  const got = run(`import { Clock } from './lib/clock.js'; import { Zone } from './lib/zone.js';
    await lib.addClasses((c) => c.assignableTo(Clock)).asImplementedInterfaces().withSingletonLifetime().into(services);
    const provider = services.addValue(Zone, 'UTC').build();
    print([provider.get(Clock).zone, provider.get(Clock) === provider.get(contract('Clock'))]);`);
  expect(got).toEqual(['UTC', true]);
});

describe('types from packages', () => {
  const { project, run } = application(
    {
      'orders.ts': `import type { EventEmitter } from 'node:events'; import type { Pool } from 'pg'; import type { Logger } from 'pino';
        export class Orders { constructor(readonly pool: Pool, readonly log: Logger, readonly events: EventEmitter) {} }`,
      'heir.ts': "import { Repository } from 'base'; export class Heir extends Repository {}",
    },
    'pg',
    '@types/pg',
    'pino',
    '@types/node',
  );
  project.write(
    under('node_modules/base', {
      'package.json': '{ "name": "base", "type": "module", "exports": "./index.js" }',
      'index.js': 'export class Repository { constructor(pool) { this.pool = pool; } }',
      'index.d.ts':
        "import type { Pool } from 'pg'; export declare class Repository { constructor(pool: Pool); }",
    }),
  );
  const got =
    run(`import { EventEmitter } from 'node:events'; import { Pool } from 'pg'; import pino from 'pino';
    import { Heir } from './lib/heir.js'; import { Orders } from './lib/orders.js';
    const [pool, log, events] = [new Pool(), pino(), new EventEmitter()];
    await lib.addClasses().into(services);
    const provider = services.addValue(Pool, pool).addValue(contract('Logger', 'pino'), log).addValue(EventEmitter, events).build();
    const orders = provider.get(Orders);
    print({ pool: orders.pool === pool, log: orders.log === log, events: orders.events === events, heir: provider.get(Heir).pool === pool });`);

  it("serve pg's Pool through import type", () => expect(got.pool).toBe(true));
  it("serve pino's Logger by contract", () => expect(got.log).toBe(true));
  it("serve Node's own classes", () => expect(got.events).toBe(true));
  it('give a subclass without a constructor the parameters of its base', () => expect(got.heir).toBe(true));
});

it('treats a contract as one service by relative path, alias and package name', () => {
  const { project, run } = application({
    'a.ts': "import type { Sink } from '../shared/sink.js'; export class ByPath implements Sink {}",
    'b.ts': "import type { Sink } from '@/sink'; export class ByAlias implements Sink {}",
    'c.ts': "import type { Sink } from 'shared'; export class ByName implements Sink {}",
    'd.ts':
      "import type { Config } from '@/config'; export class Reader { constructor(readonly config: Config) {} }",
  });
  project.write({
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./shared/*"] } } }',
    'shared/package.json': '{ "name": "shared", "type": "module", "exports": "./sink.ts" }',
    'shared/sink.ts': 'export interface Sink {}',
    'shared/config.ts': 'export class Config {}',
  });
  link(project, 'node_modules/shared', 'shared');
  const got = run(`import { Config } from '@/config'; import { Reader } from './lib/d.js';
    await lib.addClasses().asSelfWithInterfaces().into(services);
    const provider = services.addValue(Config, 'set').build();
    print([names(provider.getAll(contract('Sink'))), provider.get(Reader).config]);`);
  expect(got).toEqual([['ByPath', 'ByAlias', 'ByName'], 'set']);
});

it.each([
  ['a', 'b'],
  ['z', 'b'],
])('wires %s.ts and %s.ts, which import each other', (consumer, dependency) => {
  const { run } = application({
    [`${consumer}.ts`]: `import { B } from './${dependency}.js'; export class A { constructor(readonly b: B) {} fresh = () => new B(); }`,
    [`${dependency}.ts`]: `import { A } from './${consumer}.js'; export class B { owns = (value: unknown) => value instanceof A; }`,
  });
  const got = run(`await lib.addClasses().into(services);
    const a = services.build().get((await import('./lib/${consumer}.js')).A);
    print(a.b.owns(a));`);
  expect(got).toBe(true);
});
