import {
  ServiceCollection,
  createMark,
  factory,
  ignore,
  inject,
  scan,
  scoped,
  service,
  singleton,
  token,
} from 'scanwire';
import { describe, expect, it } from 'vitest';
import { thrownBy } from '../support/errors.js';
import { Project } from '../support/project.js';

const SHARED = `
import { ServiceCollection, all, createMark, factory, ignore, inject, optional, provides, scan, scoped, service, singleton, token, transient } from 'scanwire';
const Sink = token<object>('Sink'), Url = token<string>('Url'), Absent = token<number>('Absent');
const route = createMark<string>('route');

@singleton() class Clock {}
@provides(Sink) @scoped() @route('/a') @route('/b')
class Base {
  @inject(Clock) clock!: Clock;
  @inject(optional(Absent)) retries = 3;
}
@route('/c') class Child extends Base { @inject(Url) url!: string; }
@service({ as: Sink, key: 'a', lifetime: 'singleton' }) @service({ as: Sink, key: 'b' }) class Twice {}
@ignore() class Hidden {}
@transient() class Fanout { @inject(all(Sink)) sinks!: object[]; }
class Module {
  register() {}
  @factory({ as: Url, inject: [Clock] }) url(clock: Clock) { return 'url of ' + clock.constructor.name; }
}

const services = new ServiceCollection();
const report = await scan()
  .fromClasses(Clock, Base, Child, Twice, Hidden, Fanout).addClasses((c) => c.except((e) => e.named('Twice'))).asSelfWithInterfaces()
  .fromClasses(Twice).asMarked()
  .fromClasses(Module).addModules()
  .into(services);
const scope = services.build().createScope();
const child = scope.get(Child);
const facts: Record<string, unknown> = {
  rows: report.registrations.map((each) => [each.service.name, each.class.name, each.lifetime, each.key ?? ''].join(' ').trim()),
  routes: [route.of(Base), route.of(Child)],
  fields: [child.clock === scope.get(Clock), child.retries, child.url, 'url' in scope.get(Base), scope.get(Fanout).sinks.length],
};`;

const EXPECTED = {
  rows: [
    'Clock Clock singleton',
    'Base Base scoped',
    'Sink Base scoped',
    'Child Child transient',
    'Sink Child transient',
    'Fanout Fanout transient',
    'Sink Twice singleton a',
    'Sink Twice transient b',
  ],
  routes: [
    ['/a', '/b'],
    ['/c', '/a', '/b'],
  ],
  fields: [true, 3, 'url of Clock', false, 2],
};

const STANDARD = `${SHARED}
class Private {
  @inject(Url) #url!: string;
  @inject(Url) accessor other!: string;
  get both() { return [this.#url, this.other]; }
}
console.log(JSON.stringify({ ...facts, own: scope.create(Private).both }));`;

const LEGACY = `${SHARED}
class Marked { constructor(@inject(Url) readonly url: string, @inject(Absent) readonly size = 5) {} }
class MarkedChild extends Marked {}
@transient() class Reflected { constructor(readonly clock: Clock, @inject(Url) readonly url: string) {} }
@transient() class ReflectedChild extends Reflected {}
@transient() class Overruled { static inject = [Child]; constructor(readonly base: Base) {} }
@transient() class Erased { constructor(readonly name: string) {} }
const attempt = (make: () => unknown) => { try { return make(); } catch (error) { return (error as { code: string }).code; } };
console.log(JSON.stringify({
  ...facts,
  own: [scope.create(MarkedChild), scope.create(Overruled).base instanceof Child, attempt(() => scope.create(Erased))],
  reflected: attempt(() => scope.create(ReflectedChild).clock === scope.get(Clock)),
}));`;

function project(source, decorators) {
  const compilerOptions = {
    strict: true,
    target: 'ES2022',
    module: 'NodeNext',
    types: ['node'],
    skipLibCheck: true,
    ...decorators,
  };
  return new Project({ 'main.ts': source, 'tsconfig.json': JSON.stringify({ compilerOptions }) }).install(
    '@types/node',
  );
}

describe.each([
  ['tsc', (app) => (app.run('tsc', '-p', '.'), app.run('main.js')), true],
  ['tsx', (app) => app.run('tsx', 'main.ts'), 'unknown-parameter'],
])('marks compiled by %s', (_compiler, run, reflected) => {
  it('work as standard decorators, on private fields and accessors too', () => {
    expect(JSON.parse(run(project(STANDARD, {})))).toEqual({
      ...EXPECTED,
      own: ['url of Clock', 'url of Clock'],
    });
  });

  it('work as legacy decorators, on parameters too, with the parameter types that the compiler emits', () => {
    const app = project(LEGACY, { experimentalDecorators: true, emitDecoratorMetadata: true });
    const own = [{ url: 'url of Clock', size: 5 }, true, 'unknown-parameter'];
    expect(JSON.parse(run(app))).toEqual({ ...EXPECTED, own, reflected });
  });
});

it.each([
  ['a frozen instance', (instance) => Object.freeze(instance)],
  ['a getter', (instance) => Object.defineProperty(instance, 'clock', { get: () => null })],
])('refuses a legacy @inject that cannot write to %s', (_, lock) => {
  class Clock {}
  class Report {
    constructor() {
      lock(this);
    }
  }
  inject(Clock)(Report.prototype, 'clock');
  const provider = new ServiceCollection().addSingleton(Clock).addSingleton(Report).build();
  expect(() => provider.get(Report)).toThrow(/clock/);
});

it('takes a subclass with no name of its own for a wrapper, where no declaration is read', async () => {
  class Cache {}
  singleton()(Cache);
  class Named extends Cache {}
  const classes = [class extends Cache {}, new Proxy(Cache, {}), Named];
  const report = await scan().fromClasses(classes).into(new ServiceCollection());
  expect(report.registrations.map(({ lifetime }) => lifetime)).toEqual([
    'singleton',
    'singleton',
    'transient',
  ]);
});

describe('a misplaced mark', () => {
  class Target {
    method() {}
  }
  const Url = token('Url');
  const method = Object.getOwnPropertyDescriptor(Target.prototype, 'method');

  it.each([
    [() => singleton(Target), 'Write @singleton(), with parentheses.'],
    [() => ignore(Target), '@ignore() belongs on a class, with its parentheses.'],
    [() => service()(Target.prototype, 'method', method), '@service() belongs on a class.'],
    [() => createMark('route')()(() => {}, { kind: 'method' }), '@route() belongs on a class.'],
    [() => inject(Url)(Target, 'shared'), '@inject() belongs on an instance member.'],
    [() => inject(Url)(Target.prototype, 'method', method), 'belongs on a field or a constructor parameter.'],
    [() => inject(Url)(Target.prototype, 'method', 0), 'belongs on a field or a constructor parameter.'],
    [() => inject(Url)(undefined, { kind: 'field', name: 'url' }), 'TypeScript 5.2 or later'],
    [() => factory()(Target.prototype, 'field'), '@factory() belongs on a method.'],
    [() => [singleton(), scoped()].forEach((mark) => mark(Target)), 'but this one has @singleton()'],
  ])('says where it belongs (%#)', (work, words) => expect(thrownBy(work).message).toContain(words));
});
