import { beforeAll, expect, it } from 'vitest';
import { Project } from '../support/project.js';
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
