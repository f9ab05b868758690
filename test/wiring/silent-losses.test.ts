import { ServiceCollection, contract, token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { onDisk } from '../scan/support.js';

const app = onDisk({
  'api.ts': 'export interface Guard {} export interface Missing {}',
  'host/auth.ts': `import type { Guard } from '../api.js'; export class Auth implements Guard {}`,
  'plugins/broken.ts': `import type { Guard, Missing } from '../api.js';
    export class Broken implements Guard { constructor(missing: Missing) {} }`,
  'plugins/sound.ts': `import type { Guard } from '../api.js'; export class Sound implements Guard {}`,
  'hash/a.ts': `export interface Hasher {}
    export class HashService implements Hasher { constructor(readonly cost = { rounds: 4 }) {} }
    export class SignupService { constructor(readonly hasher: Hasher) {} }`,
  'events/base.ts': 'export interface Happening {} export interface Audited {}',
  'events/late.ts': `import type { Audited, Happening } from './base.js'; export class Late implements Happening, Audited {}`,
  'events/handlers.ts': `import type { Audited, Happening } from './base.js';
    export class Placed {} export class Paid {} export class Other {}
    export type OrderEvent = Placed | Paid;
    export type AnyEvent = OrderEvent | Other;
    export interface Handler<in E> {}
    export class OnOrder implements Handler<OrderEvent> {}
    export class OnAny implements Handler<AnyEvent> {}
    export class OnObject implements Handler<object> {}
    export class OnPaid implements Handler<Paid> {}
    export class Bus { constructor(readonly placed: Handler<Placed>[], readonly order: Handler<OrderEvent>[]) {} }
    export interface Listener<in E extends Happening> {}
    export class OnHappening implements Listener<Happening> {}
    export class OnAudited implements Listener<Audited> {}`,
});

const quiet = { onWarning: 'ignore' } as const;
const namesIn = (list) => list.map((each) => each.constructor.name).join();
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

it.each([
  ['plugins/broken.ts', 'Auth'],
  ['plugins/*', 'Sound'],
])('what a rule replaced for %s comes back only when no replacement is left', async (pattern, expected) => {
  const services = new ServiceCollection();
  await app.start().from('host').addClasses().asImplementedInterfaces().into(services);
  await app
    .start()
    .from(pattern, { isolate: true })
    .addClasses()
    .asImplementedInterfaces()
    .onDuplicate('replace')
    .into(services);
  expect(namesIn(services.build(quiet).getAll(contract('Guard')))).toBe(expected);
});

describe('a rule that comes second', () => {
  const narrow = (wiring) =>
    wiring
      .addClasses((c) => c.named('Hash*'))
      .asSelfWithInterfaces()
      .withArguments({ cost: { rounds: 12 } });

  it('warns of its lost arguments, although it adds an interface', async () => {
    const report = await narrow(app.start(quiet).from('hash').addClasses()).into(new ServiceCollection());
    expect(codesOf(report)).toEqual(['shadowed-rule']);
  });

  it('is quiet when the first had equal arguments', async () => {
    const services = new ServiceCollection();
    await narrow(app.start().from('hash')).into(services);
    expect(codesOf(await narrow(app.start().from('hash')).into(services))).toEqual([]);
  });
});

it('warns when a token with the name of an interface replaces nothing', async () => {
  const services = new ServiceCollection();
  await app.start().from('hash').addClasses().asSelfWithInterfaces().into(services);
  services.addValue(token('Hasher'), {}, { onDuplicate: 'replace' });
  expect(codesOf(services.build(quiet))).toEqual(['nothing-replaced']);
});

describe('a list with declared variance', () => {
  async function built() {
    const services = new ServiceCollection();
    await app
      .start()
      .from('events')
      .addClasses((c) => c.named('On*', 'Bus'))
      .asSelfWithInterfaces()
      .into(services);
    return services.build(quiet);
  }

  it('sees through named unions, and takes object for a supertype', async () => {
    const provider = await built();
    const { placed, order } = provider.get(contract('Bus'));
    const { Other } = await app.load('events/handlers.ts');
    expect(namesIn(provider.getAll(contract('Handler').of(Other)))).toBe('OnAny,OnObject');
    expect([namesIn(placed), namesIn(order)]).toEqual(['OnOrder,OnAny,OnObject', 'OnOrder,OnAny,OnObject']);
  });

  it('has the members for the constraint and the interfaces of a class that no rule selects', async () => {
    const [provider, { Late }] = [await built(), await app.load('events/late.ts')];
    expect(namesIn(provider.getAll(contract('Listener').of(Late)))).toBe('OnHappening,OnAudited');
    expect(codesOf(provider)).toEqual([]);
  });
});
