import { describe, expect, it } from 'vitest';
import { application } from './support.js';

describe('a constructor parameter', () => {
  const { run } = application({
    'parts.ts': `export interface Clock {} export class SystemClock implements Clock {}
      export interface Sink {} export class FileSink implements Sink {} export class MailSink implements Sink {}
      export interface Absent {} export interface Remote {}
      export interface Gateway {} export class Visa implements Gateway {} export class Amex implements Gateway {}
      export class Report { constructor(readonly title: string, readonly clock: Clock) {} }`,
    'users.ts': `import type { Factory, Keyed, Lazy } from 'scanwire';
      import { Absent, Clock, Gateway, Remote, Report, Sink } from './parts.js';
      export class PlainUser { constructor(readonly clock: Clock) {} }
      export class OptionalUser {
        constructor(readonly a: Absent | undefined, readonly b: Absent | null, readonly c: Absent = 'default', readonly d?: Absent,
          readonly e: Clock | null = null, readonly f?: Clock, readonly g = 12) {}
      }
      export class ListUser {
        rest;
        constructor(readonly a: Sink[], readonly b: readonly Sink[], readonly c: Array<Sink>, readonly d: Absent[], ...rest: Sink[]) { this.rest = rest; }
      }
      interface Deps { clock: Clock; sinks: Sink[]; absent?: Absent }
      export class ObjectUser { got; constructor({ clock, sinks, absent }: Deps) { this.got = [clock, ...sinks, absent]; } }
      export class LateUser { constructor(readonly call: () => LoopUser, readonly lazy: Lazy<LoopUser>, readonly remote: Promise<Remote>) {} }
      export class LoopUser { constructor(readonly late: LateUser) {} }
      export class KeyedUser { constructor(readonly gateways: Keyed<Gateway>) {} }
      export class FactoryUser { constructor(readonly make: Factory<Report, { title: string }>) {} }
      export class NamedUser { constructor(readonly rounds: number, readonly sink: Sink, readonly clock: Clock) {} }`,
  });
  const got = run(`
    import { use } from 'scanwire';
    import { MailSink } from './lib/parts.js';
    import * as users from './lib/users.js';
    await lib
      .addClasses((c) => c.named('*Clock', '*Sink')).asSelfWithInterfaces()
      .addClasses((c) => c.assignableTo(contract('Gateway'))).asImplementedInterfaces().withKey((info) => info.name.toLowerCase())
      .addClasses((c) => c.endingWith('User')).withSingletonLifetime()
      .into(services);
    services.addAsyncFactory(contract('Remote'), async () => 'connected');
    services.withArguments(users.NamedUser, { rounds: 12, sink: use(MailSink) });
    const provider = services.build();
    const show = (value) =>
      Array.isArray(value) ? value.map(show) : value && typeof value === 'object' ? value.constructor.name : String(value);
    const fields = (name) => show(Object.values(provider.get(users[name])));
    const late = provider.get(users.LateUser);
    const { gateways } = provider.get(users.KeyedUser);
    print({
      plain: fields('PlainUser'), optional: fields('OptionalUser'), list: fields('ListUser'), object: fields('ObjectUser')[0],
      late: [late.call().late === late, late.lazy.value === late.call(), late.remote instanceof Promise, await late.remote],
      keyed: [gateways.keys(), show(gateways.get('amex'))],
      factory: show(Object.values(provider.get(users.FactoryUser).make({ title: 'May' }))),
      named: fields('NamedUser'),
    });`);
  const SINKS = ['FileSink', 'MailSink'];

  it('gets the service of its type', () => expect(got.plain).toEqual(['SystemClock']));

  it('that is optional gets the service if there is one, else nothing or its default', () => {
    expect(got.optional).toEqual([
      'undefined',
      'null',
      'default',
      'undefined',
      'SystemClock',
      'SystemClock',
      '12',
    ]);
  });

  it('that is a list gets all of them, in order', () => {
    expect(got.list.toSorted()).toEqual([[], SINKS, SINKS, SINKS, SINKS]);
  });

  it('that is destructured gets each property wired', () =>
    expect(got.object).toEqual(['SystemClock', ...SINKS, 'undefined']));
  it('that is a function, Lazy or Promise resolves later, across a cycle too', () =>
    expect(got.late).toEqual([true, true, true, 'connected']));
  it('that is Keyed chooses at run time', () => expect(got.keyed).toEqual([['visa', 'amex'], 'Amex']));
  it('that is a Factory builds from arguments plus services', () =>
    expect(got.factory).toEqual(['May', 'SystemClock']));
  it('takes a named argument before its type', () =>
    expect(got.named).toEqual(['12', 'MailSink', 'SystemClock']));
});

describe('a type that syntax cannot settle', () => {
  const { run } = application({
    'odd.ts': `import type { Lost } from './nowhere.js';
      interface Clock { now(): number }
      export class Primitive { constructor(rounds: number) {} }
      export class Mapped { constructor(flags: { [Key in keyof Clock]: boolean }) {} }
      export class Conditional { constructor(clock: Clock extends object ? Clock : never) {} }
      export class Broken { constructor(lost: Lost) {} }
      export class Sound {}`,
  });
  const problems = run(`await lib.addClasses().into(services);
    try { services.build(); } catch (error) { print(error.problems.map((problem) => problem.message)); }`);

  it.each([
    ['Primitive', 'rounds', 3, 'number'],
    ['Mapped', 'flags', 4, 'Key in keyof Clock'],
    ['Conditional', 'clock', 5, 'Clock extends object'],
    ['Broken', 'lost', 6, './nowhere.js'],
  ])(
    'in %s is an error at build that names the parameter, the place and the way out',
    (name, parameter, line, why) => {
      const message = problems.find((each: string) => each.includes(name));
      for (const part of [`"${parameter}"`, `lib/odd.ts:${line}`, why, 'withArguments'])
        expect(message).toContain(part);
    },
  );

  it('harms no other class of its file', () => expect(problems).toHaveLength(4));
});

describe('a use() inside other values', () => {
  const { run } = application(
    {
      'site.ts': `import type { Factory } from 'scanwire';
        export class Home {} export class Unused {}
        export class Menu { constructor(readonly pages: Map<string, object>) {} }
        export class Site { constructor(readonly menu: Factory<Menu, { pages: unknown }>) {} }`,
    },
    'awilix',
  );
  const start = `import { use } from 'scanwire';
    import { Home, Menu, Site, Unused } from './lib/site.js';
    const pages = new Map([['start', use(Home)]]);`;

  it('draws its class in under addRoots, and is looked up in the arguments of a Factory', () => {
    const got = run(`${start}
      await lib.addRoots((c) => c.named('Menu', 'Site')).withArguments({ pages }).into(services);
      const provider = services.build();
      print([
        provider.get(Menu).pages.get('start') instanceof Home,
        provider.get(Site).menu({ pages: [use(Home)] }).pages[0] instanceof Home,
        provider.has(Unused),
      ]);`);
    expect(got).toEqual([true, true, false]);
  });

  it('works in another container, whose Factory refuses it', () => {
    const got = run(`${start}
      import { createContainer } from 'awilix';
      import { toAwilix } from 'scanwire/awilix';
      const container = createContainer();
      await lib.addClasses().withArguments({ pages }).into(toAwilix(container));
      let code;
      try { container.resolve('site').menu({ pages }); } catch (error) { code = error.code; }
      print([container.resolve('menu').pages.get('start') instanceof Home, code]);`);
    expect(got).toEqual([true, 'invalid-argument']);
  });
});
