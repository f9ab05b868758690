import { describe, expect, it } from 'vitest';
import { nameOf } from '../../src/model/service.js';
import { classesIn, parametersOf, project, showParameter, typeOfParameter } from './project.js';

const TYPES = `
  import type { Lazy, Keyed, Factory } from 'scanwire';
  interface Db {} interface Log {} interface Store<T = Db> {} class Job {}
  interface Base { log: Log } interface Deps extends Base { db: Db; job?: Job; run(): void }
  interface Box<T> { item: T }
  type Maybe<T> = T | undefined; type Logs = Log[]; type Later = Lazy<Db>; type Names = string[];
  type Clock = () => Date; type Port = number; type Shape = { db: Db }; type Either = Db | Log;
  type Part = Omit<Deps, 'db'>; type Unwrap<T> = T extends Box<infer U> ? U : never; type Item = Unwrap<Box<Db>>;
  enum Mode { Fast }`;

const taking = (parameters) => classesIn(`${TYPES}\nexport class A { constructor(${parameters}) {} }`).A;

describe('a constructor parameter', () => {
  it.each([
    ['private readonly x: Db', 'x: Db'],
    ['x?: Db', 'x: optional(Db)'],
    ['x: Db | undefined', 'x: optional(Db)'],
    ['x: Db | null', 'x: nullable(Db)'],
    ['x?: Db | null', 'x: optional(Db)'],
    ['x: Db | null | undefined', 'x: optional(Db)'],
    ['x: Job = new Job()', 'x: optional(Job)'],
    ['x = new Job()', 'x: optional(Job)'],
    ['x: Db[]', 'x: list(Db)'],
    ['x: readonly Db[]', 'x: list(Db)'],
    ['x: Array<Db>', 'x: list(Db)'],
    ['x: ReadonlyArray<Store<Job>>', 'x: list(Store<Job>)'],
    ['x: Db[] = []', 'x: optional(list(Db))'],
    ['...x: Db[]', '...x: list(Db)'],
    ['x: () => Db', 'x: function(Db)'],
    ['x: (() => Db) | undefined', 'x: optional(function(Db))'],
    ['x: () => Promise<Db[]>', 'x: function(promise(list(Db)))'],
    ['x: Lazy<Db | undefined>', 'x: lazy(optional(Db))'],
    ['x: Promise<Db>', 'x: promise(Db)'],
    ['x: Keyed<Db, string>', 'x: keyed(Db)'],
    ['x: Factory<Job>', 'x: factory(Job; )'],
    ['x: Factory<Job, { id: string; at?: Date }>', 'x: factory(Job; id,at)'],
    ['x: Factory<Job, Deps>', 'x: factory(Job; db,job,run,log)'],
    ['x: Factory<Job, Record<string, Db>>', 'x: factory(Job; unlisted)'],
    ['x: Deps', 'x: Deps'],
    ['{ db, log, job }: Deps', ': Deps { db: Db, log: Log, job: optional(Job) }'],
    ['{ db: renamed = null! }: Deps', ': Deps { db: optional(Db) }'],
    ['{ item }: Box<Db[]>', ': Box<Db[]> { item: list(Db) }'],
    ['{ db, ...others }: Shape & Base', ': { db: Db, log: Log }'],
    ['{ db }: Partial<Shape> = {}', ': optional({ db: optional(Db) })'],
    ["{ log }: Pick<Deps, 'log'>", ': { log: Log }'],
    ['{ log }: Part', ': Part { log: Log }'],
    ['x: { db: Db; size?: number }', 'x: { db: Db, size: optional(unknown) }'],
    ['x: Store', 'x: Store<Db>'],
    ['x: Maybe<Db>', 'x: optional(Db)'],
    ['x: Logs', 'x: list(Log)'],
    ['x: Later', 'x: lazy(Db)'],
    ['x: InstanceType<typeof Job>', 'x: Job'],
    ["x: Deps['log']", 'x: Log'],
    ["x: Deps['job']", 'x: optional(Job)'],
    ['x: Map<string, Db>', 'x: Map<string, Db>'],
  ])('%s asks for %s', (written, expected) => {
    expect(parametersOf(taking(written))).toEqual([expected]);
  });

  it.each(['Clock', 'Port', 'Shape', 'Either', 'Names', 'Part', 'Item', 'Mode'])(
    'typed %s names that alias itself',
    (name) => {
      expect(typeOfParameter(taking(`x: ${name}`)).declaration).toMatchObject({ name, kind: 'alias' });
    },
  );

  it.each([
    'string',
    'any',
    'string[]',
    'Db | Log',
    'Db & Log',
    'Partial<Deps>',
    '[Db, Log]',
    '() => void',
    'typeof Job',
    'keyof Db',
    "Deps['run']",
    'Mode.Fast',
    'Lazy<Db>[]',
    '{ [K in keyof Db]: Log }',
    'Db extends Log ? Db : Log',
  ])('typed %s is unknown, with the type in the reason', (type) => {
    expect(taking(`x: ${type}`).parameters[0].dependency).toMatchObject({
      kind: 'unknown',
      reason: `its type is ${type}, which names no service`,
    });
  });

  it('has the file and line where it is written, also when inherited', () => {
    const { classes } = project({
      'base.ts': 'export class Base {\n  constructor(\n    a: Date,\n    b: Date,\n  ) {}\n}',
      'a.ts': `import { Base } from './base'; export class A extends Base {}`,
    });
    expect(classes('a.ts').A.parameters).toMatchObject([
      { name: 'a', file: 'base.ts', line: 3 },
      { name: 'b', file: 'base.ts', line: 4 },
    ]);
  });

  it("knows scanwire's wrappers under any name, and takes a namesake as ordinary", () => {
    const { classes } = project({
      'di.ts': `export type { Lazy as Later } from 'scanwire'; export * from 'scanwire/hosting';`,
      'a.ts': `import { Later, HostedService } from './di'; import * as di from 'scanwire';
        interface Lazy<T> {} interface Db {}
        export class A { constructor(a: Later<Db>, b: di.Keyed<Db>, c: Lazy<Db>, d: HostedService) {} }`,
    });
    const { A } = classes('a.ts');
    expect(parametersOf(A)).toEqual(['a: lazy(Db)', 'b: keyed(Db)', 'c: Lazy<Db>', 'd: HostedService']);
    const { id, kind, external, location } = typeOfParameter(A, 3).declaration;
    expect([id, kind, external, location]).toEqual(['scanwire#HostedService', 'interface', true, undefined]);
  });
});

describe('the constructor that runs', () => {
  it('has the type arguments of each subclass put in', () => {
    const { Open, Closed } = classesIn(`${TYPES}
      abstract class Root<T, U> { constructor(a: T, b: Store<U>, c: U | null) {} }
      export class Open<V> extends Root<Log[], V> {}
      export class Closed extends Open<Job> {}`);
    expect(parametersOf(Open)).toEqual(['a: list(Log)', 'b: Store<V>', 'c: nullable(V)']);
    expect(parametersOf(Closed)).toEqual(['a: list(Log)', 'b: Store<Job>', 'c: nullable(Job)']);
  });

  it('is the longest overload, with what a shorter one leaves out optional', () => {
    const { A, Unrelated, Rivals } = classesIn(`${TYPES}
      export class A { constructor(db: Db); constructor(db: Db, log: Log); constructor(...all: unknown[]) {} }
      export class Unrelated { constructor(url: string); constructor(db: Db, log: Log); constructor(a, b?) {} }
      export class Rivals { constructor(x: Db); constructor(x: Log); constructor(x: Db | Log) {} }`);
    expect(parametersOf(A)).toEqual(['db: Db', 'log: optional(Log)']);
    expect(parametersOf(Unrelated)).toEqual(['db: Db', 'log: Log']);
    expect(Rivals.parameters[0].dependency.reason).toBe(
      'the overloads of the constructor give it different types',
    );
  });

  it("is the base's when a subclass only hands its arguments on", () => {
    const { A, B } = classesIn(`${TYPES} class Root { constructor(db: Db) {} }
      export class A extends Root { constructor(...args: ConstructorParameters<typeof Root>) { super(...args); } }
      export class B extends Root { constructor(...args: any[]) { super(...args); } }`);
    expect([parametersOf(A), parametersOf(B)]).toEqual([['db: Db'], ['db: Db']]);
  });

  it('is hidden when it is private or protected, also when inherited', () => {
    const classes = classesIn(`export class A { private constructor() {} }
      export class B { protected constructor() {} } export class C extends B {}
      export class D extends B { constructor() { super(); } } export class E {}`);
    expect(Object.values(classes).map((each) => each.hiddenConstructor)).toEqual([
      true,
      true,
      true,
      false,
      false,
    ]);
  });

  it('is not guessed when the base cannot be read', () => {
    const classes = classesIn(`import { Gone } from './gone'; import { Missing } from 'missing';
      export class A extends Gone {} export class B extends Missing {}
      export class C extends URL {} export class D extends Error {}`);
    expect(Object.values(classes).map(parametersOf)).toEqual([undefined, undefined, undefined, []]);
  });
});

describe('the methods of a module class', () => {
  it('come with their parameters and results, inherited ones too', () => {
    const { Module, Plain, Listed } = classesIn(`${TYPES}
      class Root<T> { register() {} @provides() item(log: Log): T { return null! } }
      export class Module extends Root<Job> {
        @provides() async db(log?: Log): Promise<Db> { return null! }
        @provides() size(): number { return 1 }
      }
      export class Listed extends Root<Job> { static factories = ['log']; log(): Log { return null! } }
      export class Plain { @provides() db(): Db { return null! } }`);
    const shown = Module.methods.map((each) => [
      each.name,
      each.parameters.map(showParameter),
      each.returns && nameOf(each.returns),
      each.async,
    ]);
    expect(shown).toEqual([
      ['db', ['log: optional(Log)'], 'Db', true],
      ['size', [], undefined, false],
      ['register', [], undefined, false],
      ['item', ['log: Log'], 'Job', false],
    ]);
    expect(Plain.methods).toBeUndefined();
    expect(Listed.methods.map(({ name }) => name)).toEqual(['log', 'register', 'item']);
  });
});

it("keeps the keys of an object type as written, also once a subclass has filled in its base's type arguments", () => {
  const { A } = classesIn(`interface Db {} interface Log {}
    class Base<T> { constructor(x: { 'a, b': T; 'c?': Log; '100%'?: Log }) {} }
    export class A extends Base<Db> {}`);
  expect(A.parameters[0].dependency.properties.map(showParameter)).toEqual([
    'a, b: Db',
    'c?: Log',
    '100%: optional(Log)',
  ]);
});
