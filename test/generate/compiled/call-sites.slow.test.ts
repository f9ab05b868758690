// Call sites are found through the source maps of whatever runs the wiring, so each way to run it is tried.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { App } from '../../cli/run.js';

const BODY = `
// Ünïcödé 𝒳 before the calls.
const [Size, Name, Made] = [token('Size'), token('Name'), token('Made')];
const services = new ServiceCollection().addValue(Size, /* 𝒳 */ 3).addValue(Name, NAME)
  .addValue(Made, MADE);`;

const esm = (types = '') => `import { ServiceCollection, token } from 'scanwire'; ${types}
import { NAME } from './name.js';${BODY} export default services;`;
const commonJs = `const { ServiceCollection, token } = require('scanwire');
const { NAME } = require('./name.js');${BODY} module.exports = services;`;

const NAME = `export const NAME = 'shop';`;
const TYPES = 'interface Unused { a: 1 } enum Lowered { A }';
const COMMON_JS = { 'package.json': '{}' };

const WAYS = {
  'TypeScript as an ES module': ['wiring.ts', esm(TYPES), { 'name.ts': NAME }],
  'TypeScript as CommonJS': ['wiring.ts', esm(TYPES), { 'name.ts': NAME, ...COMMON_JS }],
  'TypeScript saved on Windows': [
    'wiring.ts',
    `\uFEFF${esm(TYPES).replaceAll('\n', '\r\n')}`,
    { 'name.ts': NAME },
  ],
  'a plain ES module': ['wiring.js', esm(), { 'name.js': NAME }],
  'plain CommonJS': ['wiring.js', commonJs, { 'name.js': `exports.NAME = 'shop';`, ...COMMON_JS }],
  'a folder with an odd name': ['a b (ü)/wiring.ts', esm(), { 'a b (ü)/name.ts': NAME }],
  'a program that formats its stacks': [
    'wiring.ts',
    esm('Error.prepareStackTrace = () => "hidden"; Error.stackTraceLimit = 0;'),
    { 'name.ts': NAME },
  ],
};

function expectFound(app: App, module: string, text: string, compile: () => { stderr: string }) {
  app.write({ [module]: text.replace('MADE', 'new Map()') });
  expect(compile().stderr).toMatch(/1 problem[^]*Made is not a literal.*: new Map\(\)\n.*wiring\.[jt]s:6\n/);
  app.write({ [module]: text.replace('MADE', '[1]') });
  expect(compile().stderr).toBe('');
  expect(readFileSync(app.path('out.mjs'), 'utf8')).toContain(`'shop'`);
}

describe('compile finds each literal and each refused expression in', () => {
  it.each(Object.entries(WAYS))('%s', (_, [module, text, files]) => {
    const app = new App(files);
    expectFound(app, module, text, () => app.scanwire('compile', module, '--out', 'out.mjs'));
  });

  it.each(['commonjs', 'nodenext'])("tsc's output for %s, with its maps", (module) => {
    const compilerOptions = { module, target: 'es2022', outDir: 'dist', declaration: true, noCheck: true };
    const app = new App({
      'name.ts': NAME,
      'wiring.ts': esm(TYPES).replace('MADE', '[1]'),
      'tsconfig.json': JSON.stringify({ compilerOptions: { ...compilerOptions, sourceMap: true } }),
      ...(module === 'commonjs' && COMMON_JS),
    });
    app.run('tsc');
    expect(app.scanwire('compile', 'dist/wiring.js', '--out', 'out.mjs').stderr).toBe('');
    expect(readFileSync(app.path('out.mjs'), 'utf8')).toContain(`'shop'`);
  });

  it('a module that Vite runs, with an alias', () => {
    const app = new App({
      'name.ts': NAME,
      'main.js': '',
      'vite.config.js': `import scanwire from 'scanwire/vite';
        export default {
          plugins: [scanwire({ wiring: 'wiring.ts', compile: true, out: 'out.mjs' })],
          resolve: { alias: { '~': import.meta.dirname } }, build: { ssr: 'main.js' }, logLevel: 'error',
        };`,
    }).install('vite');
    const text = esm(TYPES).replace('./name.js', '~/name');
    expectFound(app, 'wiring.ts', text, () => app.attempt(['node_modules/vite/bin/vite.js', 'build']));
  });
});

it('refuses, as check does, a class added by hand whose optional parameter nothing describes', () => {
  const app = new App({
    'jobs.ts': `export class Timer {}
      export class Sweep { constructor(readonly timer?: Timer) {} }
      export class Purge { constructor(readonly timer = new Timer()) {} }`,
  });
  const statusesOf = (name: string) => {
    app.write({
      'wiring.ts': `import { ServiceCollection } from 'scanwire'; import { ${name} } from './jobs.js';
        export default new ServiceCollection().addSingleton(${name});`,
    });
    return [['check'], ['compile', '--out', 'out.ts']].map(
      (args) => app.scanwire(...args, 'wiring.ts').status,
    );
  };
  expect({ Sweep: statusesOf('Sweep'), Purge: statusesOf('Purge') }).toEqual({
    Sweep: [1, 1],
    Purge: [0, 0],
  });
});
