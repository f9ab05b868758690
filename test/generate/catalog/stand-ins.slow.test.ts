import { existsSync, readFileSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Project } from '../../support/project.js';
import { textOf } from './support.js';

/** Makes a file note that it ran. */
function noted(files: Record<string, string>) {
  const note = (name: string) =>
    name.endsWith('.cjs')
      ? `require('node:fs').appendFileSync('ran.txt', '${name} ');`
      : `import { appendFileSync } from 'node:fs'; appendFileSync('ran.txt', '${name} ');`;
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, `${note(name)}\n${text}`]));
}

/** Runs a command, and gives the files that ran for it. */
function ranFor(project: Project, command: string, wiring: string, out: string) {
  project.run('node_modules/scanwire/dist/cli.js', command, wiring, '--out', out);
  const ran = existsSync(project.path('ran.txt')) ? readFileSync(project.path('ran.txt'), 'utf8') : '';
  rmSync(project.path('ran.txt'), { force: true });
  return [...new Set(ran.split(' ').filter(Boolean))].sort();
}

const HOSTILE = noted({
  'features/clock.ts': `import 'server-only';
    export abstract class Clock {}
    export class SystemClock extends Clock {}`,
  'features/store.ts': `import { token } from 'scanwire';
    export interface Store {}
    export const Store = token<Store>('Store');
    window.addEventListener('load', () => {});
    export class SqlStore implements Store {}`,
  'features/orders.ts': `import { Clock } from './clock.js';
    import { Store } from './store.js';
    if (!process.env.DATABASE_URL_THAT_IS_NOT_SET) throw new Error('Set the address.');
    export default class OrderService { constructor(store: Store, clock: Clock, limit: number) {} }`,
});

describe.each(['generate', 'compile'])('%s', (command) => {
  test('runs no class file, also where the wiring names its classes through a barrel and an alias', () => {
    const project = new Project({
      ...HOSTILE,
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }',
      'shared.ts': `export * from './features/clock.js'; export const LIMIT = 3;`,
      'wiring.ts': `import { scan } from 'scanwire';
        import { Store } from '@/features/store.js';
        import Orders from './features/orders.js';
        import { Clock } from './shared.js';
        export default scan(import.meta).from('features')
          .addClasses((c) => c.assignableTo(Clock, Store)).asSelfWithInterfaces()
          .addClasses((c) => c.assignableTo(Orders)).withArguments({ limit: 3 });`,
    }).install();
    expect(ranFor(project, command, 'wiring.ts', 'out.ts')).toEqual([]);
    for (const name of ['SystemClock', 'SqlStore', 'OrderService'])
      expect(textOf(project, 'out.ts')).toMatch(new RegExp(`^import .*${name}`, 'm'));
  });

  test('runs no CommonJS class file, however it exports and is required', () => {
    const project = new Project({
      ...noted({
        'features/base.cjs': 'class Base {}\nmodule.exports = Base;',
        'features/job.cjs': `const Base = require('./base.cjs');
          class Job extends Base { constructor(size, { label = 'none' } = {}) { super(); } }
          module.exports = { Job };`,
      }),
      'wiring.cjs': `const { scan } = require('scanwire');
        const Base = require('./features/base.cjs');
        const { Job } = require('./features/job.cjs');
        module.exports = scan(__filename).from('features')
          .addClasses((c) => c.assignableTo(Job).assignableTo(Base)).withArguments({ size: 7 });`,
    }).install();
    expect(ranFor(project, command, 'wiring.cjs', 'out.cjs')).toEqual([]);
    expect(textOf(project, 'out.cjs')).toContain("require('./features/job.cjs')");
  });

  test('runs just the files whose classes or other exports the wiring uses', () => {
    const project = new Project({
      ...noted({
        'features/settings.js': 'export class Settings { folder() { return "features"; } }',
        'features/keyed.js': 'export class Keyed { static wanted = true; }',
        'features/limits.js': `import 'server-only';
          export class Limits {} export const NAME = 'Plain';`,
        'features/late.js': 'export class Late {}',
        'features/plain.js': 'export class Plain {}',
      }),
      'wiring.js': `import { scan } from 'scanwire';
        import { Keyed } from './features/keyed.js';
        import { NAME } from './features/limits.js';
        import { Settings } from './features/settings.js';
        const { Late } = await import('./features/' + 'late.js');
        export default scan(import.meta).from(new Settings().folder())
          .addClasses((c) => c.named(NAME, Keyed.wanted ? 'Keyed' : 'Limits'))
          .addClasses((c) => c.assignableTo(Late));`,
    }).install();
    expect(ranFor(project, command, 'wiring.js', 'out.js')).toEqual(
      ['keyed', 'late', 'limits', 'settings'].map((name) => `features/${name}.js`),
    );
    expect(
      textOf(project, 'out.js')
        .match(/(?<=^import \{ )\w+/gm)
        ?.sort(),
    ).toEqual(['Keyed', 'Late', 'Plain']);
  });
});

test('a filter that tests prototypes sees the real base classes, and built-in bases run no file', () => {
  const project = new Project({
    ...noted({
      'features/bus.ts': `import { EventEmitter } from 'node:events';
        export class Bus extends EventEmitter { constructor() { super(); } }`,
      'features/chore.ts': `import { Task } from '../task.js'; export class Chore extends Task {}`,
      'features/table.ts': 'export class Table extends Map { constructor() { super(); } }',
      'features/other.ts': 'export class Other {}',
      'task.ts': 'export class Task {} export const UNITS = 1;',
    }),
    'wiring.ts': `import { EventEmitter } from 'node:events';
      import { scan } from 'scanwire';
      import { Task, UNITS } from './task.js';
      const bases = [EventEmitter, Task, Map];
      export default scan(import.meta).from('features')
        .addClasses((c) => c.where((info) => UNITS > 0 && bases.some((base) => info.class.prototype instanceof base)));`,
  }).install();
  expect(ranFor(project, 'compile', 'wiring.ts', 'out.ts')).toEqual(['task.ts']);
  expect(
    textOf(project, 'out.ts')
      .match(/(?<=new )(Bus|Chore|Table|Other)\b/g)!
      .sort(),
  ).toEqual(['Bus', 'Chore', 'Table']);
});

describe('a class with marks', () => {
  const files = noted({
    'features/marked.js': `import { Plain } from './plain.js';
      export class Marked { static service = { lifetime: 'singleton' }; static inject = [Plain]; }`,
    'features/plain.js': 'export class Plain {}',
    'features/unused.js': 'export class Unused {}',
  });
  const projectWith = (rule: string) =>
    new Project({
      ...files,
      'wiring.js': `import { scan, service } from 'scanwire';
        export default scan(import.meta).from('features').${rule};`,
    }).install();

  test('does not run for a catalog, whose rules read them at start-up', () => {
    expect(ranFor(projectWith('addClasses()'), 'generate', 'wiring.js', 'out.js')).toEqual([]);
  });

  test('does not run for a rule that its name has left empty', () => {
    const project = projectWith("addClasses().addClasses((c) => c.named('Markd'))");
    expect(() => ranFor(project, 'generate', 'wiring.js', 'out.js')).toThrow('Rule 2');
    expect(existsSync(project.path('ran.txt'))).toBe(false);
  });

  test.each([
    ['generate', 'addClasses((c) => c.withMark(service))', ['Marked']],
    ['generate', "addRoots((c) => c.named('Marked'))", ['Marked', 'Plain']],
    ['compile', "addClasses((c) => c.named('Marked', 'Plain'))", ['Marked', 'Plain']],
  ])('runs, without what it imports, for %s with %s', (command, rule, imported) => {
    const project = projectWith(rule);
    expect(ranFor(project, command, 'wiring.js', 'out.js')).toEqual(['features/marked.js']);
    expect(
      textOf(project, 'out.js')
        .match(/(?<=^import \{ )\w+/gm)
        ?.sort(),
    ).toEqual(imported);
  });
});
