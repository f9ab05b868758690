import { readFileSync, readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Project } from '../support/project.js';
import { SHOP } from './apps.js';
import { App, CLI } from './run.js';

const app = new App(SHOP);

describe('inspect', () => {
  const inspect = (project: Project, ...args: string[]) =>
    project.attempt([app.path(CLI), 'inspect', ...args]);
  const names = (project: Project, ...args: string[]) =>
    JSON.parse(inspect(project, ...args, '--json').stdout).map(({ name }) => name);

  it('describes each class as JSON, with paths from the working directory', () => {
    const file = 'src/shared/contracts.ts';
    expect(app.json('inspect', 'src/**/order-service.ts').data).toEqual([
      {
        name: 'OrderService',
        file: 'src/features/orders/order-service.ts',
        line: 2,
        abstract: false,
        assignableTo: [],
        parameters: [
          { name: 'orders', type: { name: 'OrderRepository', file }, many: false, optional: false },
          { name: 'audit', type: { name: 'AuditSink', file }, many: true, optional: false },
          { name: 'mailer', type: { name: 'Mailer', file }, many: false, optional: false },
        ],
      },
    ]);
  });

  it('runs no code and writes nothing, in a project that has installed nothing', () => {
    const run = `require('node:fs').writeFileSync('ran', '');`;
    const project = new Project({
      'a.ts': `${run}\ninterface I {}\nexport abstract class A implements I { constructor(all: I[], size?: number) {} }`,
      'b.cjs': `${run}\nmodule.exports = build();`,
    });
    expect(inspect(project).stdout).toBe(
      'abstract A  a.ts:3\n  is     I\n  takes  all: I[], size?\n\n1 exported class in 1 file\n',
    );
    expect(readdirSync(project.root).sort()).toEqual(['a.ts', 'b.cjs', 'package.json']);
  });

  it('leaves out build output unless a glob names it, and keeps source folders of the same names', () => {
    const project = new Project({
      'src/ports/out/a.ts': 'export class Port {}',
      'src/a.test.ts': 'export class Test {}',
      'dist/a.js': 'export class Built {}',
      '.next/a.js': 'export class Hidden {}',
      'packages/p/package.json': '{}',
      'packages/p/tsconfig.json': '{\n // "outDir": "src",\n "compilerOptions": { "outDir": "./lib/" } }',
      'packages/p/src/a.ts': 'export class Source {}',
      'packages/p/lib/a.js': 'export class Emitted {}',
      'packages/p/build/a.js': 'export class Bundled {}',
    });
    expect(names(project)).toEqual(['Source', 'Port']);
    expect(names(project, '!packages')).toEqual(['Port']);
    expect(names(project, 'dist')).toEqual(['Built']);
    expect(names(new Project())).toEqual([]);
  });

  it('reports a file that does not parse, and still describes the others', () => {
    const project = new Project({ 'good.ts': 'export class Good {}', 'bad.ts': '\nexport class {{' });
    expect(inspect(project)).toMatchObject({ status: 1, stderr: expect.stringContaining('bad.ts:2:') });
    expect(names(project)).toEqual(['Good']);
  });

  it('fails on a glob that finds nothing', () => {
    const { status, stderr } = app.scanwire('inspect', 'scr/**');
    expect(status).toBe(3);
    expect(stderr).toContain('The pattern "scr/**" found no file');
    expect(stderr).not.toContain('from()');
  });
});

describe('list', () => {
  it('prints each registration with its decorators, innermost first', () => {
    expect(app.scanwire('list', 'src/services.ts').stdout).toBe(
      `Service          Implementation                                    Lifetime   File                                       Rule
OrderRepository  SqlOrderRepository ← CachedOrders ← LoggedOrders  scoped     features/orders/sql-order-repository.ts:3  1
OrderService     OrderService                                      scoped     features/orders/order-service.ts:2         2
AuditSink        ConsoleSink                                       singleton  features/audit/sinks.ts:2                  3
AuditSink        FileSink                                          singleton  features/audit/sinks.ts:3                  3
Database         Database                                          singleton  shared/database.ts:1
Mailer           (value)                                           singleton

6 registrations
`,
    );
  });

  it('lists broken wiring, and mentions the problems on stderr', () => {
    const { status, data, stderr } = app.json('list', 'src/broken.ts');
    expect([status, stderr]).toEqual([0, 'The wiring has 1 problem: see "scanwire check".\n']);
    expect(data[0]).toMatchObject({
      service: { name: 'OrderRepository', file: 'shared/contracts.ts' },
      name: 'SqlOrderRepository',
      decorators: [{ name: 'CachedOrders', lifetime: 'scoped' }],
    });
  });
});

describe('check', () => {
  it('passes sound wiring without creating a service', () => {
    expect(app.scanwire('check', 'src/services.ts', '--strict')).toEqual({
      status: 0,
      stdout: '6 registrations: 0 problems, 0 warnings\n',
      stderr: '',
    });
  });

  it('fails on a problem, and gives its place', () => {
    const { status, data } = app.json('check', 'src/broken.ts');
    expect(status).toBe(1);
    expect(data).toMatchObject({
      ok: false,
      problems: [{ code: 'missing-service', file: 'features/orders/order-service.ts', line: 3 }],
      warnings: [],
    });
  });

  it('fails on a warning', () => {
    const selecting = "  await wiring.addClasses((c) => c.named('LoggedOrders')).into(services);";
    const unapplied = SHOP['src/services.ts'].replace(/.*LoggedOrders\);/, '');
    app.write({ 'src/warned.ts': unapplied.replace(/.*wiring.into.*/, selecting) });
    const { status, stdout } = app.scanwire('check', 'src/warned.ts');
    expect(status).toBe(1);
    expect(stdout).toContain(
      'LoggedOrders (features/orders/decorators.ts:3) is a decorator of OrderRepository, but is never applied.',
    );
  });

  it('says that a bare scan lacks what is registered by hand', () => {
    expect(app.scanwire('check', 'src/wiring.ts').stdout).toContain('export the collection instead');
  });
});

describe('explain', () => {
  const explain = (name: string) => app.scanwire('explain', 'src/services.ts', name);

  it('says by which rule a class was registered, what it gets and who uses it', () => {
    expect(explain('SqlOrderRepository').stdout)
      .toBe(`class SqlOrderRepository  features/orders/sql-order-repository.ts:3
  Registered
    OrderRepository: SqlOrderRepository ← CachedOrders ← LoggedOrders, scoped
      by rule 1: its name ends with "Repository"
  Gets
    db: Database
      → Database (shared/database.ts:1), singleton
  Used by
    CachedOrders (features/orders/decorators.ts:2), as "inner"
    OrderService (features/orders/order-service.ts:2), as "orders"
`);
  });

  it('says why each rule passed over a class', () => {
    expect(explain('MemoryOrderStore').stdout).toContain(`  Not registered
    rule 1 skipped it: its name does not end with "Repository"
    rule 2 skipped it: its name does not end with "Service"
`);
  });

  it('points to a class that lies outside the sources', () => {
    expect(explain('InvoiceService')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('src/legacy/invoice-service.ts:1 exports a class of that name'),
    });
  });

  it('suggests a name for a misspelt one', () => {
    const { status, data } = app.json('explain', 'src/services.ts', 'orderServcie');
    expect([status, data.error.code]).toEqual([1, 'unknown-name']);
    expect(data.error.message).toContain('Did you mean OrderService?');
  });
});

describe('graph', () => {
  it('chooses the format by --format, by the extension of --out, or by --json', () => {
    expect(app.scanwire('graph', 'src/broken.ts')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^flowchart/),
    });
    expect(app.scanwire('graph', 'src/broken.ts', '--format', 'dot').stdout).toMatch(/^digraph/);
    expect(app.json('graph', 'src/broken.ts').data.nodes.at(-1)).toMatchObject({
      name: 'Mailer',
      kind: 'missing',
    });
    expect(app.json('graph', 'src/broken.ts', '-o', 'new/g.html').data).toMatchObject({
      format: 'html',
      problems: 1,
    });
    expect(readFileSync(app.path('new/g.html'), 'utf8')).toMatch(/^<!doctype html>/);
  });

  it('holds no registered value and no absolute path', () => {
    const { stdout } = app.scanwire('graph', 'src/services.ts', '--format', 'html');
    expect(stdout).toContain('"name":"Mailer"');
    expect(stdout).not.toContain('hunter2');
    expect(stdout).not.toContain(app.root);
  });

  it('says when the file cannot be written', () => {
    expect(app.json('graph', 'src/services.ts', '--out', 'src')).toMatchObject({
      status: 3,
      data: { error: { code: 'write-failed' } },
    });
  });
});
