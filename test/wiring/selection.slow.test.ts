import { describe, expect, it } from 'vitest';
import { application } from './support.js';

describe('selecting before importing', () => {
  const files = {
    'index.ts': "export const connection = 'open';",
    'barrel.ts': "export * from './mail-sink.js'; export * from './helper.js';",
    'sink.ts': 'export interface Sink {}',
    'mail-sink.ts': `import type { Settings } from './settings.js'; import type { Sink } from './sink.js';
      export class MailSink implements Sink { constructor(settings?: Settings) {} }`,
    'settings.ts': 'export class Settings {}',
    'helper.ts': 'export class Helper {}',
    'base.ts': "import type { Sink } from './sink.js'; export abstract class BaseSink implements Sink {}",
    'file.ts': "import { BaseSink } from './base.js'; export class ToFile extends BaseSink {}",
    'mixed.ts': `import { BaseSink } from './base.js';
      const pick = (bases: any[]) => bases[0];
      export class Mixed extends pick([BaseSink]) {}`,
    'marked.ts': "import { singleton } from 'scanwire'; @singleton() export class Marked {}",
    'helper.test.ts': 'export class TestSink {}',
  };
  const { project, run } = application(
    Object.fromEntries(
      Object.entries(files).map(([name, text]) => [
        name,
        `${text}\n(globalThis.ran ??= []).push('${name}');`,
      ]),
    ),
  );
  project.write({ 'tsconfig.json': '{ "compilerOptions": { "target": "es2022" } }' });
  const IMPORT_EVERYTHING = '.addClasses((c) => c.where((info) => !info.class)).optional()';
  const select = (filter: string, before = '') =>
    run(`const report = await lib${before}.addClasses((c) => ${filter}).asSelfWithInterfaces().into(services);
      const registered = report.registrations.map((each) => [each.class.name, each.service.name, each.lifetime].join());
      print({ registered, ran: globalThis.ran.sort() });`);

  it.each([
    ["c.named('Helper')", ['helper.ts']],
    ["c.endingWith('Sink')", ['mail-sink.ts', 'settings.ts']],
    ["c.where((info) => info.name === 'ToFile')", ['base.ts', 'file.ts']],
    [
      "c.assignableTo(contract('Sink'))",
      ['base.ts', 'file.ts', 'mail-sink.ts', 'marked.ts', 'mixed.ts', 'settings.ts'],
    ],
  ])('runs only what %s needs, and registers what importing everything does', (filter, ran) => {
    const lazily = select(filter);
    const eagerly = select(filter, IMPORT_EVERYTHING);
    expect(lazily.ran).toEqual(ran);
    expect(eagerly.ran.length).toBeGreaterThan(ran.length);
    expect(lazily.registered).toEqual(eagerly.registered);
  });

  it('runs nothing for inspect()', () => {
    expect(run('print([(await lib.inspect()).length, globalThis.ran ?? []]);')).toEqual([7, []]);
  });
});

it('inspects each exported class at its declaration', () => {
  const { run } = application(
    {
      'index.ts': "export { OrderService as Orders } from './orders/order-service.js';",
      'shared.ts':
        'export interface Service {}\nexport interface AuditSink {}\nexport abstract class Base implements Service {}',
      'orders/order-service.ts': `import type { Pool } from 'pg';\nimport { AuditSink, Base } from '../shared.js';\n
        export class OrderService extends Base { constructor(audit: AuditSink[], pool?: Pool, size = 1) { super(); } }`,
    },
    'pg',
    '@types/pg',
  );
  const shared = (name: string) => ({ name, file: 'lib/shared.ts' });
  expect(run('print(await lib.inspect());')).toEqual([
    {
      name: 'OrderService',
      file: 'lib/orders/order-service.ts',
      line: 4,
      abstract: false,
      assignableTo: [shared('Base'), shared('Service')],
      parameters: [
        { name: 'audit', type: shared('AuditSink'), many: true, optional: false },
        { name: 'pool', type: { name: 'Pool', package: 'pg' }, many: false, optional: true },
        { name: 'size', type: null, many: false, optional: true },
      ],
    },
    { ...shared('Base'), line: 3, abstract: true, assignableTo: [shared('Service')], parameters: [] },
  ]);
});

it('finds only the class among other exports, once, and fills two collections that share nothing', () => {
  const { run } = application({
    'a.ts': `export const nothing = null, Loop: any = {}; Loop.self = Loop; export enum Color { Red }
      export function Helper() {} export class Only {} export default Only;`,
    'index.ts': "export * from './a.js'; export { default as Again } from './a.js';",
  });
  const got = run(`import { Only } from './lib/a.js';
    const wiring = lib.addClasses().withSingletonLifetime();
    const other = new ServiceCollection();
    await Promise.all([wiring.into(services), wiring.into(other)]);
    print([[...services].map((each) => each.class.name), services.build().get(Only) === other.build().get(Only)]);`);
  expect(got).toEqual([['Only'], false]);
});

describe('source text', () => {
  it('gives right lines past a byte-order mark, CRLF, a shebang, other scripts, legacy decorators and import assertions', () => {
    const { project, run } = application({
      'a.ts': '\uFEFF// mark\r\n\r\nexport class Marked {}',
      'b.ts': '#!/usr/bin/env node\n// 日本語 😀😀😀😀😀😀😀😀😀😀😀😀\n\nexport class Wide {}\n\n\n',
      'c.ts': 'const note = (..._: unknown[]) => {};\nexport class Legacy { constructor(@note size = 1) {} }',
      'd.ts':
        "import data from './data.json' assert { type: 'json' };\nexport class Asserted { data = data; }",
      'data.json': '{}',
    });
    project.write({ 'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }' });
    const got = run(
      'print((await lib.addClasses().into(services)).registrations.map((each) => each.class.name + each.line));',
    );
    expect(got).toEqual(['Marked3', 'Wide4', 'Legacy2', 'Asserted2']);
  });

  it('that cannot be read is reported all together, by place and by encoding, and nothing is registered', () => {
    const { project, run } = application({
      'fine.ts': 'export class Fine {}',
      'typo.ts': '\nexport class Typo { constructor( }',
    });
    project.write({ 'lib/wide.ts': Buffer.from('\uFEFFexport class Wide {}', 'utf16le') });
    const [messages, registered] =
      run(`const error = await lib.addClasses().into(services).catch((error) => error);
      print([error.problems.map((each) => each.message), [...services].length]);`);
    expect(messages).toEqual([
      expect.stringContaining('lib/typo.ts:2:34'),
      expect.stringMatching(/lib\/wide\.ts.*UTF-16/),
    ]);
    expect(registered).toBe(0);
  });
});

it('does not offer a skipped decorator as the cure for a missing service', () => {
  const { run } = application({
    'parts.ts': `export interface Store {} export class SqlTable implements Store {}
      export class Cached implements Store { constructor(inner: Store) {} }
      export class OrderService { constructor(store: Store) {} }`,
  });
  const message = run(`
    await lib.addClasses((c) => c.endingWith('Service')).asSelfWithInterfaces().into(services);
    try { services.build(); } catch (error) { print(error.constructor.name + error.message); }`);
  expect(message).toMatch(/^ScanwireError[^]*SqlTable .* implements it/);
  expect(message).not.toContain('Cached');
});
