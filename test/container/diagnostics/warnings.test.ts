import * as scanwire from 'scanwire';
import { ServiceCollection, all, contract, keyed, optional, token, use } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { catalogOf, scanOf } from '../../generate/catalog/support.js';
import { filled, onDisk, rows } from '../../scan/support.js';
import { thrownBy } from '../../support/errors.js';
import { Project } from '../../support/project.js';
import { problemsOf, scanned, warningsOf } from './support.js';

const SINKS = {
  'sink.ts': 'export interface Sink {}',
  'f/audit.ts': `import type { Sink } from '../sink.js';
    export class FileSink implements Sink {}
    export class Audit { constructor(readonly sinks: Sink[]) {} }`,
};
const mailSink = (from: string) => ({
  'f/mail.ts': `import type { Sink as Output } from '${from}';\nexport class MailSink implements Output {}`,
});

describe('a supertype that was lost', () => {
  it('is an error when an alias was taken for a package', async () => {
    const [problem, ...rest] = problemsOf(await scanned({ ...SINKS, ...mailSink('@shop/sink.js') }));
    expect(rest).toEqual([]);
    expect(problem).toMatchObject({ code: 'unresolved-type', file: 'f/mail.ts', line: 2 });
    expect(problem.message).toMatch(/@shop\/sink[^]*Audit takes a list of Sink/);
  });

  it('is an error when its import leads nowhere, unless as() names the service', async () => {
    const files = { ...SINKS, ...mailSink('./gone.js') };
    expect(problemsOf(await scanned(files, (from) => from.addClasses()))).toMatchObject([
      { code: 'unresolved-type' },
    ]);
    const named = (from) =>
      from
        .addClasses((c) => c.endingWith('Sink'))
        .as(contract('Sink'))
        .addClasses((c) => c.named('Audit'));
    expect(warningsOf(await scanned(files, named))).toEqual([]);
  });

  it('is an error when it is the list that goes through the alias', async () => {
    const audit = `import type { Sink } from '@shop/sink.js';
      export class FileSink implements Sink {}
      export class Audit { constructor(readonly sinks: Sink[]) {} }`;
    const problems = problemsOf(await scanned({ ...SINKS, 'f/audit.ts': audit, ...mailSink('../sink.js') }));
    expect(problems).toMatchObject([{ code: 'unresolved-type', file: 'f/audit.ts', parameter: 'sinks' }]);
  });

  it('is an error in a type argument, which decides a generic list', async () => {
    const services = await scanned({
      'f/bus.ts': `export interface Event {}
        export interface Handler<E> {}
        export class Bus { constructor(readonly handlers: Handler<Event>[]) {} }`,
      'placed.ts': `import type { Event } from './gone.js';\nexport class Placed implements Event {}`,
      'f/on-placed.ts': `import type { Placed } from '../placed.js';
        import type { Handler } from './bus.js';
        export class OnPlaced implements Handler<Placed> {}`,
    });
    expect(problemsOf(services)).toMatchObject([{ code: 'unresolved-type', file: 'placed.ts' }]);
  });

  it('is an error of getAll, where no parameter asks', async () => {
    const services = await scanned({
      'f/a.ts': 'export abstract class Sink {}\nexport class FileSink extends Sink {}',
      ...mailSink('@shop/sink.js'),
    });
    const Sink = Object.getPrototypeOf(services.classNamed('FileSink'));
    expect(thrownBy(() => services.build().getAll(Sink))).toMatchObject({
      code: 'unresolved-type',
      file: 'f/mail.ts',
    });
  });

  describe('under another name', () => {
    const pager = (clause: string, more = {}) => ({
      ...SINKS,
      'ports/urgent.ts': `import type { Sink } from '../sink.js';
        export interface Urgent extends Sink {}
        export default interface Loud extends Sink {}
        export interface Quiet {}`,
      'f/pager.ts': `import type ${clause};\nexport class Pager implements Urgent {}`,
      ...more,
    });

    it.each([
      "{ Urgent } from '@shop/ports/urgent'",
      "Urgent from '@shop/ports/urgent.js'",
      "{ Urgent } from 'ports'",
    ])('is an error with import %s, until the alias is there', async (clause) => {
      const problems = problemsOf(await scanned(pager(clause)));
      expect(problems).toMatchObject([
        { code: 'unresolved-type', file: 'f/pager.ts', line: 2, type: 'Urgent' },
      ]);
      const paths = { '@shop/*': ['./*'], ports: ['./ports/urgent.ts'] };
      const mended = await scanned(
        pager(clause, { 'tsconfig.json': JSON.stringify({ compilerOptions: { paths } }) }),
      );
      expect(mended.build().get(mended.classNamed('Audit')).sinks).toHaveLength(2);
    });

    it.each(["{ Quiet as Urgent } from '@shop/ports/urgent'", "{ Urgent } from '@cloud/sdk/alerts.js'"])(
      'is nothing with import %s, which cannot be what a list takes',
      async (clause) => expect(warningsOf(await scanned(pager(clause)))).toEqual([]),
    );
  });

  it('is an error when two lost aliases lead to one type, and not when they lead to two', async () => {
    const files = (other: string) => ({
      'sink.ts': SINKS['sink.ts'],
      'ports.ts': `export * from './sink.js';`,
      'other.ts': SINKS['sink.ts'],
      'f/audit.ts': SINKS['f/audit.ts'].replace('../', '@shop/'),
      ...mailSink(other),
    });
    expect(problemsOf(await scanned(files('@shop/ports.js')))).toMatchObject([{ code: 'unresolved-type' }]);
    expect(warningsOf(await scanned(files('@shop/other.js')))).toEqual([]);
  });

  it.each([
    ['a pruned package', { devDependencies: { cloud: '1' } }, {}],
    ['pruned types', { devDependencies: { '@types/cloud': '1' } }, {}],
    ['a package without types', {}, { 'node_modules/cloud/package.json': '{ "name": "cloud" }' }],
  ])("is nothing for a namesake of the project's type from %s", async (_, manifest, more) => {
    const files = {
      ...SINKS,
      ...mailSink('cloud/out'),
      ...more,
      'package.json': JSON.stringify({ type: 'module', ...manifest }),
    };
    const services = await scanned(files);
    expect(services.build().get(services.classNamed('Audit')).sinks).toHaveLength(1);
    const filtered = (from) => from.addClasses((c) => c.assignableTo(contract('Sink', 'sink.ts')));
    expect([...(await scanned(files, filtered))].map(({ service }) => service.name)).toEqual(['FileSink']);
  });

  it("is nothing when no one asks for its name, or the class is the project's type too", async () => {
    const services = await scanned({
      ...SINKS,
      'f/cloud.ts': `import type { Sink as Theirs, Client } from 'cloud';
        import type { Sink } from '../sink.js';
        export class CloudSink implements Sink, Theirs {}
        export class CloudClient implements Client {}`,
    });
    expect(warningsOf(services)).toEqual([]);
  });
});

it('is an error when only the import of a type argument is broken', async () => {
  const services = await scanned({
    'f/bus.ts': `export interface Placed {}\nexport interface Handler<E> {}
      export class Bus { constructor(readonly handlers: Handler<Placed>[]) {} }`,
    'f/on-placed.ts': `import type { Placed } from './gone.js';\nimport type { Handler } from './bus.js';
      export class OnPlaced implements Handler<Placed> {}`,
  });
  expect(problemsOf(services)).toMatchObject([{ code: 'unresolved-type', file: 'f/on-placed.ts', line: 3 }]);
});

it.each([
  ['Handler<Event>[]', ['unresolved-type']],
  ['Handler<any>[]', []],
  ['Listener<Event>[]', []],
])('a type argument behind a broken import may be anything that %s lacks', async (list, codes) => {
  const services = await scanned({
    'f/bus.ts': `export interface Event {} export interface Handler<E> {} export interface Listener<E> {}
      export class Bus { constructor(readonly handlers: ${list}) {} }`,
    'f/on-paid.ts': `import type { Paid } from './gone.js';\nimport type { Handler } from './bus.js';
      export class OnPaid implements Handler<Paid> {}`,
  });
  expect((codes[0] ? problemsOf : warningsOf)(services).map(({ code }) => code)).toEqual(codes);
});

it('is an error when a member of a union in a type argument is behind a broken import', async () => {
  const services = await scanned({
    'f/bus.ts': `export interface Placed {}\nexport interface Handler<in E> {}
      export class Bus { constructor(readonly handlers: Handler<Placed>[]) {} }`,
    'f/journal.ts': `import type { Placed } from './gone.js';\nimport type { Handler } from './bus.js';
      type Any = Placed | 'tick'; export class Journal implements Handler<Any> {}`,
  });
  expect(problemsOf(services)).toMatchObject([{ code: 'unresolved-type', file: 'f/journal.ts' }]);
});

describe('an optional parameter whose type cannot be followed', () => {
  const taking = (name: string, from: string, parameter: string, rules?) =>
    scanned(
      {
        ...SINKS,
        'f/till.ts': `import type { ${name} } from '${from}';\nexport class Till { constructor(${parameter}) {} }`,
      },
      rules,
    );

  it.each([
    ['Sink', './gone.js', 'sinks?: Sink'],
    ['Sink', '@shop/sink.js', 'sinks?: Sink'],
    ['Sink', './gone.js', '...sinks: Sink[]'],
    ['OldName', '../sink.js', 'sinks: OldName[] = []'],
  ])('is an error for %s from %s, as %s, until it is given an argument', async (...given) => {
    const services = await taking(...given);
    expect(problemsOf(services)).toMatchObject([{ code: 'unresolved-type', file: 'f/till.ts', line: 2 }]);
    expect(warningsOf(services.withArguments(services.classNamed('Till'), { sinks: [] }))).toEqual([]);
  });

  it('is an error when addRoots would have drawn its class in', async () => {
    const roots = (from) => from.addRoots((c) => c.named('Till'));
    const services = await taking('Sink', './gone.js', 'sink?: Sink', roots);
    expect(problemsOf(services)).toMatchObject([{ code: 'unresolved-type', parameter: 'sink' }]);
  });

  it('is nothing when no service has its name', async () => {
    expect(warningsOf(await taking('Options', './gone.js', 'options: Options = {}'))).toEqual([]);
  });

  it('is nothing when a build has stripped the type', async () => {
    const services = await scanned({
      'f/internals.d.ts': 'export {};',
      'f/till.js': 'export class Till { constructor(probe) {} }',
      'f/till.d.ts': `import type { Probe } from './internals.js'; export declare class Till { constructor(probe?: Probe) }`,
    });
    expect(warningsOf(services)).toEqual([]);
  });
});

describe('a namesake', () => {
  const hooks = (parameter: string, more = '') => ({
    'f/a.ts': `export interface Hook {}\n${more}\nexport class Runner { constructor(${parameter}) {} }`,
    'f/b.ts': 'export interface Hook {}\nexport class Lint implements Hook {}',
  });

  it.each(['hooks: Hook[]', 'hooks?: Hook', '{ hooks }: { hooks: Hook[] }', 'hooks: () => Hook[]'])(
    'is a warning for %s, which an argument answers',
    async (parameter) => {
      const services = await scanned(hooks(parameter));
      const [warning, ...rest] = warningsOf(services);
      expect(rest).toEqual([]);
      expect(warning).toMatchObject({ code: 'missed-namesake', file: 'f/a.ts', line: 3, parameter: 'hooks' });
      expect(warning.message).toMatch(/Hook \(f\/a.ts:1\).*Lint.*Hook \(f\/b.ts:1\)/);
      expect(warningsOf(services.withArguments(services.classNamed('Runner'), { hooks: null }))).toEqual([]);
    },
  );

  it.each([
    ['hooks: Hook[]', (hooks) => hooks],
    ['hooks: Hook[] = []', (hooks) => hooks],
    ['hooks?: Hook', (hook) => (hook === undefined ? [] : [hook])],
    ['hooks: () => Hook[]', (hooks) => hooks()],
    ['hooks: Lazy<Hook[]>', (hooks) => hooks.value],
    ['hooks: Promise<Hook[]>', async (hooks) => hooks.then((each) => each)],
    ['hooks: Keyed<Hook>', (hooks) => [hooks.get(undefined)].filter(Boolean)],
  ])('tells how %s says that it differs, and the parameter can still be filled', async (parameter, read) => {
    const files = hooks(`readonly ${parameter}`, `import type { Keyed, Lazy } from 'scanwire';`);
    const services = await scanned(files);
    services.addValue(contract('Hook', 'b.ts'), {}, { key: 'other' });
    const [, hint] = /say so: withArguments\((.*)\)\.$/.exec(warningsOf(services)[0].message);
    const args = new Function(...Object.keys(scanwire), `return ${hint}`)(...Object.values(scanwire));
    const Runner = services.classNamed('Runner');
    expect(services.withArguments(Runner, args).build().get(Runner)).toBeInstanceOf(Runner);

    const own = { own: true };
    services.addValue(contract('Hook', 'a.ts'), own);
    expect(await read(services.build().get(Runner).hooks)).toEqual([own]);
  });

  it.each([
    ['a private type', 'interface Hook { run(): void }', 'hook?: Hook'],
    ['a private type of data', 'interface Hook { name: string }', 'hooks: Hook[]'],
    ['settings', 'export interface Hook { retries?: number }', 'hook: Hook = {}'],
    ['an alias of settings', 'export type Hook = { retries?: number };', 'hook: Hook = {}'],
  ])("is nothing for %s in the parameter's own file", async (_, declaration, parameter) => {
    const own = `${declaration}\nexport class Runner { constructor(${parameter}) {} }`;
    expect(warningsOf(await scanned({ ...hooks(''), 'f/a.ts': own }))).toEqual([]);
  });

  it('is a warning for a list of a private interface, which nothing could ever join', async () => {
    const own = 'interface Hook { run(): void }\nexport class Runner { constructor(hooks: Hook[]) {} }';
    expect(warningsOf(await scanned({ ...hooks(''), 'f/a.ts': own }))).toMatchObject([
      { code: 'missed-namesake' },
    ]);
  });

  it("is nothing when the type's own classes are switched off, removed or keyed", async () => {
    const files = hooks('hooks: Hook[]', 'export class Trace implements Hook {}');
    const withoutTrace = (from) =>
      from.addClasses((c) => c.except((e) => e.named('Trace'))).asSelfWithInterfaces();
    expect(warningsOf(await scanned(files, withoutTrace))).toEqual([]);
    const own = contract('Hook', 'a.ts');
    expect(warningsOf((await scanned(hooks('hooks: Hook[]'))).addValue(own, {}).remove(own))).toEqual([]);
    expect(warningsOf((await scanned(hooks('hooks: Hook[]'))).addValue(own, {}, { key: 1 }))).toEqual([]);
  });

  it('is nothing when it is the consumer, which wraps a type of its own name', async () => {
    const services = await scanned({
      'log.ts': 'export interface Logger { info(): void }',
      'f/a.ts': `import type { Logger as Inner } from '../log.js'; export class Logger { constructor(inner?: Inner) {} }`,
    });
    expect(warningsOf(services)).toEqual([]);
  });

  it('is nothing beside a list that has members', async () => {
    expect(warningsOf(await scanned(hooks('hooks: Hook[]', 'export class Own implements Hook {}')))).toEqual(
      [],
    );
  });

  it('is a warning for a token that was made twice, with no scan at all', () => {
    class Runner {
      static inject = [all(token('db')), optional(token('Other'))];
    }
    const services = new ServiceCollection().addTransient(Runner).addValue(token('db'), {});
    expect(warningsOf(services)).toMatchObject([{ code: 'missed-namesake', class: Runner }]);
  });

  it('is a warning in a type argument', async () => {
    const services = await scanned({
      'f/a.ts': `export interface Handler<E> {}\nexport interface Placed {}
        export class Bus { constructor(readonly handlers: Handler<Placed>[]) {} }`,
      'f/b.ts': `import type { Handler } from './a.js';\nexport interface Placed {}
        export class OnPlaced implements Handler<Placed> {}`,
    });
    expect(warningsOf(services)[0].message).toMatch(/Placed \(f\/a.ts:2\).*OnPlaced.*Placed \(f\/b.ts:2\)/);
  });

  it('is a warning even beside members, when it is a second copy of a package', async () => {
    const kit = (folder: string) => ({
      [`${folder}/kit/package.json`]: '{ "name": "kit", "type": "module", "main": "index.js" }',
      [`${folder}/kit/index.js`]: 'export class Job {}',
      [`${folder}/kit/index.d.ts`]: 'export declare abstract class Job {}',
    });
    const services = await scanned({
      ...kit('node_modules'),
      ...kit('f/old/node_modules'),
      'f/a.ts': `import { Job } from 'kit';
        export class Backup extends Job {}
        export class Runner { constructor(readonly jobs: Job[]) {} }`,
      'f/old/sweep.ts': `import { Job } from 'kit';\nexport class Sweep extends Job {}`,
    });
    expect(warningsOf(services)[0].message).toMatch(/misses some[^]*Sweep \(f\/old\/sweep.ts:2\)/);
  });
});

describe('a contract that names no declaration', () => {
  const MAIL = {
    'f/mail.ts': `export interface Mailer {}
      export interface Unused {}
      export class Smtp implements Mailer {}
      export class Signup { constructor(readonly mailer: Mailer, readonly extra: unknown = 0) {} }`,
  };
  const taking = (services, injection) =>
    services.withArguments(services.classNamed('Signup'), { extra: use(injection) });

  it.each([
    ['replaced', (s) => s.addValue(contract('Mailler'), {}, { onDuplicate: 'replace' })],
    ['removed', (s) => s.remove(contract('Mailler'))],
    ['registered', (s) => s.addValue(contract('IMailer'), {})],
    ['said to be from the wrong file', (s) => s.addValue(contract('Mailer', 'old/mail.ts'), {})],
    ['listed', (s) => taking(s, all(contract('Mialer')))],
    ['optional', (s) => taking(s, optional(contract('mailer')))],
    ['initialized', (s) => s.addInitializer(contract('Mailler'), () => {})],
  ])('is a warning with the near names when it is %s', async (_, change) => {
    const warnings = warningsOf(change(await scanned(MAIL)));
    expect(warnings).toMatchObject([{ code: 'unknown-contract', near: ['Mailer'], file: 'f/mail.ts' }]);
  });

  it('is a warning at the first getAll, once', async () => {
    const heard = [];
    const provider = (await scanned(MAIL)).build({ onWarning: (warning) => heard.push(warning.code) });
    for (const name of ['Mailer', 'Post', 'Post', 'Unused']) provider.getAll(contract(name));
    expect(heard).toEqual(['unknown-contract']);
  });

  it.each([
    ['has no near name', (s) => s.addValue(contract('Settings'), {})],
    ['is taken', (s) => taking(s.addValue(contract('Mailers'), {}), all(contract('Mailers')))],
    [
      'replaces its like',
      (s) => s.addValue(contract('Port'), 1).addValue(contract('Port'), 2, { onDuplicate: 'replace' }),
    ],
    ['is only like another word', (s) => s.addValue(contract('Jailer'), {})],
    [
      'is registered under another key',
      (s) => taking(s.addValue(contract('Port'), 1, { key: 1 }), all(contract('Port'))),
    ],
    ['is an argument that nothing handles', (s) => taking(s, all(contract('Mailer').of(contract('Ping'))))],
    ['is declared, though nothing implements it', (s) => taking(s, all(contract('Unused')))],
  ])('is nothing when it %s', async (_, change) => {
    expect(warningsOf(change(await scanned(MAIL)))).toEqual([]);
  });

  it('is excused by an optional rule that names it, and by another only while no name is near', async () => {
    const codesAfter = async (filter, name: string) => {
      const rules = (from) =>
        from.addClasses().asSelfWithInterfaces().addClasses(filter).asImplementedInterfaces().optional();
      return warningsOf(taking(await scanned(MAIL, rules), all(contract(name)))).map(({ code }) => code);
    };
    expect(await codesAfter((c) => c.assignableTo(contract('Mailers')), 'Mailers')).toEqual([]);
    expect(await codesAfter((c) => c.endingWith('Seeder'), 'Seeder')).toEqual([]);
    expect(await codesAfter((c) => c.endingWith('Seeder'), 'Mailers')).toEqual(['unknown-contract']);
  });

  it('is nothing with no scan', () => {
    expect(warningsOf(new ServiceCollection().remove(contract('Mailler')))).toEqual([]);
  });

  it('is a warning when its interface was renamed, and a parameter of its name gets nothing', async () => {
    const taken = async (type: string) => {
      const source = `export interface Promo ${type} export class Shop { constructor(banner?: Promo) {} }`;
      return warningsOf((await scanned({ 'f/a.ts': source })).addValue(contract('Banner'), {}));
    };
    expect(await taken('{ show(): void }')).toMatchObject([{ code: 'unknown-contract' }]);
    expect(await taken('{ width?: number }')).toEqual([]);
  });

  it("is a warning when a rule still registers a renamed interface's classes under the old name", async () => {
    const source = `export interface Output {} export class Disk implements Output {}
      export class Audit { constructor(sinks: Output[], spare: unknown) {} }`;
    const rules = (from) =>
      from
        .addClasses((c) => c.named('Disk'))
        .as(contract('Sink'))
        .addClasses((c) => c.named('Audit'))
        .withArguments({ spare: use(contract('Sink')) });
    expect(warningsOf(await scanned({ 'f/a.ts': source }, rules))).toMatchObject([
      { code: 'unknown-contract' },
    ]);
  });
});

describe('a replacement that reaches no consumer', () => {
  const Mailer = token('Mailer');
  const replacing = (real, key?) => {
    class Signup {
      static inject = [key ? keyed(Mailer, key) : Mailer];
    }
    return new ServiceCollection()
      .addTransient(Signup)
      .addValue(Mailer, {}, { key })
      .addValue(real, {}, { onDuplicate: 'replace' });
  };

  it('is a warning for a token of its own, and for a forgotten key', () => {
    expect(warningsOf(replacing(token('Mailer')))[0].message).toContain('another one of the same name');
    expect(warningsOf(replacing(Mailer, 'smtp'))[0].message).toContain('Name its key');
    expect(warningsOf(replacing(Mailer))).toEqual([]);
  });
});

it('a list of a base class whose package has no declarations holds its subclasses', async () => {
  const services = await scanned({
    'node_modules/kit/package.json': '{ "name": "kit", "type": "module", "main": "index.js" }',
    'node_modules/kit/index.js': 'export class Job {}',
    'f/a.ts': `import { Job } from 'kit';
      export class Backup extends Job {}
      export class Runner { constructor(readonly jobs: Job[]) {} }`,
  });
  const { jobs } = services.build().get(services.classNamed('Runner'));
  expect(jobs).toStrictEqual([new (services.classNamed('Backup'))()]);
});

describe('the hints of an error', () => {
  it('suggest addRoots before withArguments for data, and not for a service', async () => {
    const [money, mailer] = problemsOf(
      await scanned({
        'f/a.ts': `export class Money { constructor(readonly cents: number) {} plus() {} }
          export class Mailer { constructor(readonly host: string) {} }
          export class Signup { constructor(readonly mailer: Mailer) {} }`,
      }),
    );
    expect(money.message).toMatch(/addRoots.*narrow[^]*withArguments/);
    expect(mailer.message).not.toContain('addRoots');
  });

  it('say "declaration": true for all that follows from a build without .d.ts files', async () => {
    const services = await scanned({
      ...SINKS,
      'f/audit.ts': `import type { Sink } from '../sink.js';\nexport class Audit { constructor(sink: Sink) {} }`,
      'f/mail.js': 'export class MailSink { constructor(mailer) {} }\n//# sourceMappingURL=mail.js.map',
      'f/mail.js.map': '{ "version": 3, "sources": ["../src/mail.ts"], "mappings": "" }',
    });
    const problems = problemsOf(services);
    expect(problems.map(({ code }) => code)).toEqual(['missing-service', 'unknown-parameter']);
    for (const { message } of problems) expect(message).toContain('"declaration": true');
  });

  it('mention prefer() for several implementations', async () => {
    const audit = SINKS['f/audit.ts'].replace('Sink[]', 'Sink');
    const [problem] = problemsOf(await scanned({ ...SINKS, 'f/audit.ts': audit, ...mailSink('../sink.js') }));
    expect(problem.message).toContain('prefer()');
  });
});

describe('a build that lacks declaration files', () => {
  const start = (files: Record<string, string>) =>
    onDisk({ 'tsconfig.json': '{ "compilerOptions": { "outDir": "dist" } }', ...files })
      .start()
      .from('dist/f');

  it('starts when its only parameters have literal defaults, and not when one may be a service', async () => {
    const hasher = (parameters: string) =>
      filled(start({ 'dist/f/a.js': `export class Hasher { constructor(${parameters}) {} }` }).addClasses());
    expect(rows(await hasher(`rounds = 4, salt = '', fast = false`))).toEqual(['Hasher=Hasher']);
    await expect(hasher('sinks = []')).rejects.toMatchObject({ code: 'missing-declarations' });
  });

  it('is refused when a catalog is written, unless its classes name their interfaces', async () => {
    const write = (body: string) => {
      const project = new Project({
        'tsconfig.json': '{ "compilerOptions": { "outDir": "dist" } }',
        'dist/f/a.js': `export class Port {} export class A { ${body} }`,
      });
      const rule = scanOf(project)
        .from('dist/f')
        .addClasses((c) => c.named('A'))
        .asImplementedInterfaces();
      return catalogOf(project, rule);
    };
    await expect(write('')).rejects.toMatchObject({ code: 'missing-declarations' });
    await expect(write('static implements = [Port];')).resolves.toHaveProperty('scanwireCatalog');
  });

  it.each(['extends Event', 'implements Handler<Event>'])(
    'stops for a class that %s, whose interfaces are lost, until a rule names its service',
    async (clause) => {
      const files = {
        'dist/event.js': 'export class Event {\n}\n',
        'dist/f/a.js': 'export class A {}',
        'dist/f/a.d.ts': `import { Event } from '../event.js'; export interface Handler<E> {} export declare class A ${clause} {}`,
      };
      await expect(filled(start(files).addClasses().asSelfWithInterfaces())).rejects.toMatchObject({
        code: 'missing-declarations',
        file: 'dist/event.js',
      });
      expect(rows(await filled(start(files).addClasses().as(token('Task'))))).toEqual(['Task=A']);
    },
  );
});
