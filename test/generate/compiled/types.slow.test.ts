import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { installed } from '../../support/installed-tools.js';
import { Project } from '../../support/project.js';
import { APPLICATIONS } from './applications.js';
import { Application } from './support.js';
import { STRICTEST, complaints } from './type-check.js';

const project = new Project();
const applications = Object.values(APPLICATIONS).map(
  ({ files }, at) => new Application(files, `app${at}`, project),
);
const texts: string[] = [];

beforeAll(async () => {
  for (const application of applications) texts.push(await application.compile());
});

it('writes files that pass the strictest settings, with the code that uses them', () => {
  expect(complaints(applications.map((each) => each.path('use.ts')))).toEqual([]);
});

it('writes files that pass with a small library, and with the newest', () => {
  const files = applications.map((each) => each.path('services.ts'));
  const inOutput = (lines: string[]) => lines.filter((line) => line.includes('/services.ts:'));
  expect(inOutput(complaints(files, { ...STRICTEST, lib: ['es2019'], erasableSyntaxOnly: true }))).toEqual(
    [],
  );
  expect(
    inOutput(
      complaints(files, {
        strict: true,
        target: 'esnext',
        module: 'preserve',
        lib: ['esnext'],
        types: ['node'],
        skipLibCheck: true,
        declaration: true,
        isolatedDeclarations: true,
      }),
    ),
  ).toEqual([]);
});

it('casts nothing and silences nothing in the functions of the services', () => {
  for (const text of texts) {
    const calls = text
      .split('// From here on')[0]
      .split('\n')
      .filter((line) => !/^\s*(\/\*\*|import )/.test(line));
    expect(calls.filter((line) => /\bnew \w/.test(line) && /\bas\b/.test(line))).toEqual([]);
    expect(text).not.toMatch(/@ts-/);
  }
});

it('has the compiler refuse a wrong input, a wrong name, and a constructor that has changed since', () => {
  const application = applications[Object.keys(APPLICATIONS).indexOf('inputs and literals')];
  const changed = readFileSync(application.path('lib/app.ts'), 'utf8').replace(
    'rounds: number',
    'rounds: string',
  );
  const copy = new Project();
  cpSync(application.path('.'), copy.root, { recursive: true });
  copy.write({
    'lib/app.ts': changed,
    'wrong.ts': `import { createProvider } from './services.js';
      const inputs = { secret: 's', port: 1, database: { url: 'u' }, tags: ['t'] };
      createProvider(inputs).get('Database').url;
      createProvider({ ...inputs, secret: undefined });
      createProvider({ ...inputs, port: '80' });
      createProvider({ ...inputs, database: {} });
      createProvider(inputs).get('Databse');`,
  });
  const places = complaints([copy.path('wrong.ts')]).map((line) => line.match(/\w+\.ts:\d+/)[0]);
  expect(places).toEqual([
    expect.stringMatching(/^services/),
    ...[4, 5, 6, 7].map((line) => `wrong.ts:${line}`),
  ]);
});

it('writes files that TypeScript 4.7 accepts', () => {
  project.install();
  const tsc = join(installed('typescript@4.7'), 'typescript/bin/tsc');
  const flags =
    '--strict --noEmit --noUnusedLocals --target es2019 --module node16 --experimentalDecorators'.split(' ');
  const { stdout } = project.attempt([
    tsc,
    ...flags,
    ...applications.map((each) => each.path('services.ts')),
  ]);
  expect(stdout).toBe('');
});
