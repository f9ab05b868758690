import { describe, expect, it } from 'vitest';
import { outcome } from '../disk/support.js';
import { application } from './support.js';

const { run, project } = application({
  'jobs.ts': `import type { Factory } from 'scanwire';
    export class Db {} export interface Job { run(): string }
    export const disposed = [];
    export class Export implements Job {
      constructor(readonly id: string, readonly db: Db, readonly tries = 1) {}
      run() { return this.id + this.tries; }
      dispose() { disposed.push('job'); }
    }
    export class Timed implements Job { constructor(readonly inner: Job) {} run() { return 'timed ' + this.inner.run(); } dispose() { disposed.push('timed'); } }
    export class Runner { constructor(readonly make: Factory<Job, { id: string; tries?: number }>) {} }
    export class Direct { constructor(job: Job) {} }`,
});

const got = run(`
  import { Db, Direct, Export, Runner, Timed, disposed } from './lib/jobs.js';
  const Job = contract('Job');
  await lib.addClasses((c) => c.named('Export')).asImplementedInterfaces().withArguments({ tries: 5 })
    .addClasses((c) => c.named('Runner', 'Db'))
    .addClasses((c) => c.named('Direct')).forEach(() => {})
    .into(services);
  const make = (all, args) => all.build().get(Runner).make(args).run();
  const loud = (inner) => ({ run: () => inner.run() + '!', dispose: () => disposed.push('loud') });
  const decorated = services.clone().decorate(Job, Timed).decorate(Job, loud).build();
  const runs = ['a', 'b'].map((id) => decorated.get(Runner).make({ id }).run());
  await decorated.dispose();
  const withoutDb = services.clone();
  withoutDb.remove(Db);
  print({
    plain: make(services, { id: 'a', tries: 2 }),
    runs,
    disposed,
    lookup: (await failure(() => services.build().get(Job))).code,
    direct: (await failure(() => services.clone().addTransient(Direct).build())).code,
    missing: (await failure(() => withoutDb.build())).code,
    unset: [make(services, { id: 'a', tries: undefined }), make(services.clone().withArguments(Export, { tries: undefined }), { id: 'a' })],
  });`);

describe('a Factory of an interface', () => {
  it('supplies the arguments that the registration lacks', () => expect(got.plain).toBe('a2'));
  it('excuses neither a direct use of that registration nor a missing service', () =>
    expect([got.lookup, got.direct, got.missing]).toEqual([
      'unknown-parameter',
      'unknown-parameter',
      'missing-service',
    ]));
  it('builds inside the decorators, anew on each call', () =>
    expect(got.runs).toEqual(['timed a5!', 'timed b5!']));
  it('leaves every layer to the caller to dispose', () => expect(got.disposed).toEqual([]));
});

it('an undefined argument does not hide one that was given earlier', () =>
  expect(got.unset).toEqual(['a5', 'a5']));

it('a compiled class expression is wired by its declaration file', () => {
  project.write({
    'built/a.js': 'export class Db {} export const Users = class { constructor(db) { this.db = db; } };',
    'built/a.d.ts': 'export declare class Db {} export declare const Users: { new (db: Db): { db: Db } };',
  });
  const script = `import { Users } from './built/a.js';
    await scan(import.meta).from('built').addClasses().into(services);
    print(names([services.build().get(Users).db]));`;
  expect(outcome(project, script, 'built.mjs')).toEqual(['Db']);
});
