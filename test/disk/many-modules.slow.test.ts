import { describe, expect, it } from 'vitest';
import { Project } from '../support/project.js';

const NUMBERS = Array.from({ length: 40 }, (_, at) => at + 10);

/** ES modules that the scan imports together. Each notes that it ran. */
function application(main: string, extra: Record<string, string> = {}) {
  const parts = NUMBERS.map((number) => [
    `parts/p${number}.js`,
    `${extra[number] ?? ''}; (globalThis.ran ??= []).push(${number}); export class P${number} {}`,
  ]);
  const files = Object.entries(extra).filter(([name]) => name.includes('.'));
  return new Project({
    ...Object.fromEntries([...parts, ...files]),
    'main.js': `
      import { register } from 'node:module';
      import { scan } from 'scanwire';
      const parts = scan(import.meta).from('parts').addClasses();
      const print = (value) => console.log(JSON.stringify(value));
      ${main}`,
  }).install();
}

const outputOf = (project: Project) => {
  const { status, stdout, stderr } = project.attempt([
    '--disable-warning=MODULE_TYPELESS_PACKAGE_JSON',
    'main.js',
  ]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
};

describe('many ES modules', () => {
  it('are imported in order, and are the copies that import() gives before and after', () => {
    const project = application(`
      const before = await import('./parts/p10.js');
      const classes = await parts.classes();
      const after = await import('./parts/p49.js');
      print([ran, classes[0] === before.P10, classes.at(-1) === after.P49]);`);
    expect(outputOf(project)).toEqual([NUMBERS, true, true]);
  });

  it('load beside an import that is still being linked', () => {
    const chain = [1, 2, 3, 4, 5, 6, 7].map((at) => [
      `l${at}.js`,
      at < 7 ? `import './l${at + 1}.js'` : 'export {}',
    ]);
    const project = application(
      `print((await Promise.all([parts.classes(), import('./l1.js')]))[0].length);`,
      {
        ...Object.fromEntries([...chain, ...NUMBERS.map((number) => [number, `import '../l1.js'`])]),
      },
    );
    expect(outputOf(project)).toBe(40);
  });

  it('load once and in order when one of them awaits', () => {
    const project = application(
      `print([(await parts.classes()).length, ran.slice(0, 20), ran.toSorted()]);`,
      { 30: 'await 0' },
    );
    expect(outputOf(project)).toEqual([40, NUMBERS.slice(0, 20), NUMBERS]);
  });

  it('report the one that throws, which runs once', () => {
    const project = application(
      `await parts.classes().catch((error) => print([error.file, error.cause.message, tries]));`,
      {
        30: `globalThis.tries = (globalThis.tries ?? 0) + 1; throw new Error('no database')`,
      },
    );
    expect(outputOf(project)).toEqual(['parts/p30.js', 'no database', 1]);
  });

  it('report the one whose import is missing', () => {
    const project = application(
      `await parts.classes().catch((error) => print([error.file, error.cause.code]));`,
      { 30: `import './gone.js'` },
    );
    expect(outputOf(project)).toEqual(['parts/p30.js', 'ERR_MODULE_NOT_FOUND']);
  });

  it('report the one that imports the waiting main module', () => {
    const project = application(
      `await parts.classes().catch((error) => print([error.file, error.code, error.message]));`,
      {
        30: `import '../main.js'`,
      },
    );
    expect(outputOf(project)).toEqual(['parts/p30.js', 'import-stalled', expect.stringContaining('main.js')]);
  });

  it('load once while the application and another scan are importing them too', () => {
    const project = application(
      `const late = (turns) => (turns ? new Promise(setImmediate).then(() => late(turns - 1)) : Promise.resolve());
      await scan(import.meta).from('parts').inspect();
      const own = ${JSON.stringify(NUMBERS)}.map((number) => late(number % 4).then(() => import('./parts/p' + number + '.js')));
      const [one, other, modules] = await Promise.all([parts.classes(), parts.classes(), Promise.all(own)]);
      print([ran.toSorted(), one.every((type, at) => type === other[at] && type === Object.values(modules[at])[0])]);`,
      { 20: `import '../shared.js'`, 40: `import '../shared.js'`, 'shared.js': 'export {}' },
    );
    expect(outputOf(project)).toEqual([NUMBERS, true]);
  });

  it('wait for a module that the application is still importing', () => {
    const project = application(
      `const slow = import('./slow.js');
      while (!globalThis.began) await new Promise(setImmediate);
      print([(await parts.classes()).length, ran.toSorted(), (await slow).ready]);`,
      {
        49: `import { ready } from '../slow.js'; if (!ready) throw new Error('too early')`,
        'slow.js':
          'globalThis.began = true; await new Promise((done) => setTimeout(done, 1500)); export const ready = true;',
      },
    );
    expect(outputOf(project)).toEqual([40, NUMBERS, true]);
  });

  it.each(['{ "type": "module" }', '{}'])('pass through registered hooks, in a package of %s', (manifest) => {
    const project = application(
      `register('./hooks.js', import.meta.url); await parts.classes(); print(hooked);`,
      {
        'parts/package.json': manifest,
        'hooks.js': `export async function load(url, context, next) {
          const loaded = await next(url, context);
          return /^file:.*parts/.test(url) ? { ...loaded, source: loaded.source + ';globalThis.hooked = (globalThis.hooked ?? 0) + 1' } : loaded;
        }`,
      },
    );
    expect(outputOf(project)).toBe(40);
  });
});
