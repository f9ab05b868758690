import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { Imports } from '../../../src/generate/shared/imports.js';
import { Names } from '../../../src/generate/shared/names.js';
import { Project } from '../../support/project.js';
import { Application } from '../compiled/support.js';
import { complaints } from '../compiled/type-check.js';

/** Code that makes a value, and its type. */
const VALUES = {
  plainFunction: ['() => 1', '() => number'],
  array: ['[1, 2]', 'number[]'],
  object: ['{ port: 80 }', '{ port: number }'],
  empty: ['{}', '{}'],
  instance: ['new (class Pool { size = 1 })()', '{ size: number }'],
  enumeration: ["{ 0: 'Low', Low: 0 }", '{ Low: 0 }'],
  ownDefault: ["{ default: { default: 'en' } }", '{ default: { default: string } }'],
  functionWithDefault: ['Object.assign(() => 1, { default: () => 2 })', '{ (): number; default(): number }'],
  classWithDefault: ['class Locale { static default = new Locale() }', '{ new (): object; default: object }'],
  ownItself: ['((self) => Object.assign(self, { default: self }))({ port: 80 })', '{ port: number }'],
  strict: [
    // As the settings of envalid do, it lets only the question of bundlers pass.
    `new Proxy({ port: 80 }, { get(target, key) {
      if (key in target || key === '__esModule' || typeof key === 'symbol') return target[key];
      throw new Error('Unknown setting: ' + key);
    } })`,
    '{ port: number }',
  ],
};

/** A module's code and declarations, and the path to its value. */
const FORMS = {
  'whole.cjs': ['module.exports = value;', 'export = value;', []],
  'named.cjs': ['exports.value = value;', 'export { value };', ['value']],
  'unlisted.cjs': ['module.exports = (() => ({ value }))();', 'export { value };', ['value']],
  'member.cjs': [
    'exports.Outer = { value };',
    'export declare const Outer: { value: Value };',
    ['Outer', 'value'],
  ],
  'compiled.cjs': [
    "Object.defineProperty(exports, '__esModule', { value: true }); exports.default = value;",
    'export default value;',
    ['default'],
  ],
  'unmarked.cjs': ['exports.default = value;', 'export default value;', ['default']],
  'named.mjs': ['export { value };', 'export { value };', ['value']],
  'default.mjs': ['export default value;', 'export default value;', ['default']],
};

const project = new Project({ 'package.json': '{ "name": "app" }' });
const modules = Object.entries(VALUES).flatMap(([kind, [code, type]]) =>
  Object.entries(FORMS).map(([form, [exporting, declaring, path]]) => {
    const file = `${kind}-${form}`;
    project.write({
      [file]: `const value = ${code}; (globalThis.made ??= {})['${file}'] = value; ${exporting}`,
      [file.replace(/\.(.)js$/, '.d.$1ts')]: `type Value = ${type}; declare const value: Value; ${declaring}`,
    });
    return { file, type, path, value: eval(`(${code})`) };
  }),
);

/** Writes a program that prints the modules whose value it did not get, by name or late. */
function write(out: string, { typeScript = false, commonJs = false, onlyCommonJs = commonJs }) {
  const used = modules.filter(({ file }) => !onlyCommonJs || file.endsWith('.cjs'));
  const found = used.map(({ file, path, value }) => [
    value,
    { specifier: `./${file}`, path, interop: file.endsWith('.cjs'), typed: true, isClass: false },
  ]);
  const imports = new Imports(new Map(found), { typeScript, commonJs, ending: 'output' }, new Names());
  const checks = used.map(({ file, type, value }) => {
    const check = `check${typeScript ? `<${type}>` : ''}`;
    return `${check}('${file}', ${imports.value(value, 'unnamed').text}, ${imports.lateValue(value, 'unnamed')});`;
  });
  const check = typeScript
    ? 'function check<T>(file: string, named: T, late: unknown) { const { made } = globalThis as any;'
    : 'function check(file, named, late) { const { made } = globalThis;';
  const report = "if (named !== made[file] || late !== made[file]) console.log('wrong:', file); }";
  project.write({ [out]: [...imports.print(), check, report, ...checks, "console.log('done');"].join('\n') });
}

function tsc(file: string, ...flags: string[]) {
  project.run('tsc', '--strict', '--noUnusedLocals', '--target', 'es2020', ...flags, file);
}

describe('each exported value is imported as the very same value', () => {
  test('by Node, from an ES module and from CommonJS', () => {
    write('a.mjs', {});
    write('b.cjs', { commonJs: true });
    expect(project.run('a.mjs')).toBe('done\n');
    expect(project.run('b.cjs')).toBe('done\n');
  });

  test('by TypeScript of either format, with its type', () => {
    write('c.mts', { typeScript: true });
    write('d.cts', { typeScript: true, commonJs: true });
    tsc('c.mts', '--module', 'nodenext', '--verbatimModuleSyntax', 'd.cts');
    expect(project.run('c.mjs')).toBe('done\n');
    expect(project.run('d.cjs')).toBe('done\n');
  });

  test.each(['true', 'false'])(
    'by imports that tsc turns into require, with esModuleInterop %s',
    (interop) => {
      write('e.ts', { typeScript: true, onlyCommonJs: true });
      tsc('e.ts', '--module', 'commonjs', '--esModuleInterop', interop);
      expect(project.run('e.js')).toBe('done\n');
    },
  );

  // Bundlers imitate Node in an .mjs file, and Babel in any other.
  test.each(['f.mjs', 'g.js'])('by esbuild and webpack, from %s', async (file) => {
    write(file, {});
    buildSync({ entryPoints: [project.path(file)], bundle: true, outfile: project.path('esbuild.cjs') });
    expect(project.run('esbuild.cjs')).toBe('done\n');

    const output = { path: project.root, filename: 'webpack.cjs' };
    const webpack = createRequire(import.meta.url)('webpack');
    await new Promise((resolve) => webpack({ entry: project.path(file), mode: 'none', output }, resolve));
    expect(project.run('webpack.cjs')).toBe('done\n');
  });
});

test('only the name of a class is claimed to be a type', () => {
  const [Pool, makePool] = [class {}, () => {}];
  const way = { specifier: './pool.js', interop: false, typed: true };
  const found = new Map([
    [Pool, { ...way, path: ['Pool'], isClass: true }],
    [makePool, { ...way, path: ['makePool'], isClass: false }],
  ]);
  const imports = new Imports(found, { typeScript: true, commonJs: false, ending: 'output' }, new Names());
  expect(imports.value(Pool, 'Pool')).toEqual({ text: 'Pool', isType: true });
  expect(imports.value(makePool, 'makePool')).toEqual({ text: 'makePool', isType: false });
});

test('compiled wiring takes no type from a constant that holds a class', async () => {
  const application = new Application({
    'lib/tools.ts': `export const Saw = class { teeth = 40; };
      class Hidden { size = 8; }
      export const Drill = Hidden;`,
    'wiring.ts': 'export default lib.addClasses();',
    'use.ts': `import { createProvider } from './services.js';
      import { Saw } from './lib/tools.js';
      export const teeth: number = createProvider().get(Saw).teeth;`,
  });
  await application.compile();
  expect(complaints([application.path('use.ts')])).toEqual([]);
});
