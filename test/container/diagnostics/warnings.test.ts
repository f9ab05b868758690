import { ServiceCollection, all, contract, keyed, optional, token, use } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { thrownBy } from '../../support/errors.js';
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

  it.each(["{ Urgent } from '@shop/ports/urgent'", "Urgent from '@shop/sink.js'"])(
    'is a warning under another name, as with import %s',
    async (clause) => {
      const services = await scanned({
        ...SINKS,
        'f/pager.ts': `import type ${clause};\nexport class Pager implements Urgent {}`,
      });
      expect(warningsOf(services)).toMatchObject([
        { code: 'unfollowed-supertype', file: 'f/pager.ts', line: 2 },
      ]);
    },
  );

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

describe('an optional parameter whose type cannot be followed', () => {
  const taking = async (name: string, from: string, parameter: string) =>
    warningsOf(
      await scanned({
        ...SINKS,
        'f/till.ts': `import type { ${name} } from '${from}';\nexport class Till { constructor(${parameter}) {} }`,
      }),
    );

  it.each([
    ['Sink', './gone.js', 'sink?: Sink'],
    ['Sink', './gone.js', '...sinks: Sink[]'],
    ['OldName', '../sink.js', 'sinks: OldName[] = []'],
  ])('is a warning for %s from %s, as %s', async (...given) => {
    expect(await taking(...given)).toMatchObject([
      { code: 'unfollowed-optional', file: 'f/till.ts', line: 2 },
    ]);
  });

  it('is nothing when no service has its name', async () => {
    expect(await taking('Options', './gone.js', 'options: Options = {}')).toEqual([]);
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

  it('is nothing beside a list that has members', async () => {
    expect(warningsOf(await scanned(hooks('hooks: Hook[]', 'export class Own implements Hook {}')))).toEqual(
      [],
    );
  });

  it('is a warning for a token that was made twice, with no scan at all', () => {
    class Runner {
      static inject = [all(token('Hook')), optional(token('Other'))];
    }
    const services = new ServiceCollection().addTransient(Runner).addValue(token('Hook'), {});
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
    ['is declared, though nothing implements it', (s) => taking(s, all(contract('Unused')))],
  ])('is nothing when it %s', async (_, change) => {
    expect(warningsOf(change(await scanned(MAIL)))).toEqual([]);
  });

  it('is nothing after an optional rule came up empty, or with no scan', async () => {
    const rules = (from) =>
      from
        .addClasses()
        .asSelfWithInterfaces()
        .addClasses((c) => c.named('None'))
        .optional();
    expect(warningsOf((await scanned(MAIL, rules)).remove(contract('Mailler')))).toEqual([]);
    expect(warningsOf(new ServiceCollection().remove(contract('Mailler')))).toEqual([]);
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

it('warns of an empty list of a base class whose package has no declarations', async () => {
  const services = await scanned({
    'node_modules/kit/package.json': '{ "name": "kit", "type": "module", "main": "index.js" }',
    'node_modules/kit/index.js': 'export class Job {}',
    'f/a.ts': `import { Job } from 'kit';
      export class Backup extends Job {}
      export class Runner { constructor(readonly jobs: Job[]) {} }`,
  });
  expect(warningsOf(services)).toMatchObject([{ code: 'missing-declarations', file: 'f/a.ts', line: 3 }]);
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

it('warns of an empty list whose base class comes from a package without types', async () => {
  const services = await scanned({
    'node_modules/cron/package.json': '{ "name": "cron", "type": "module", "main": "index.js" }',
    'node_modules/cron/index.js': 'export class Task {}',
    'f/tasks.ts': `import { Task } from 'cron';
      export class Backup extends Task {}
      export class Planner { constructor(readonly tasks: Task[]) {} }`,
  });
  const [warning, ...rest] = warningsOf(services);
  expect(rest).toEqual([]);
  expect(warning).toMatchObject({ code: 'missing-declarations', parameter: 'tasks' });
  expect(warning.message).toMatch(/Backup \(f\/tasks.ts:2\) extends it[^]*as\(Task\)/);
});
