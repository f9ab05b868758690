import { describe, expect, it } from 'vitest';
import { dialectOf } from '../../../src/generate/shared/dialect.js';
import { Project } from '../../support/project.js';

/** The dialect of an output in a package with no `type`, whose scan found all that is in features/. */
function dialectIn(files: Record<string, string>, out: string) {
  const project = new Project({ 'package.json': '{ "name": "app" }', ...files });
  const scanned = Object.keys(files).filter((file) => file.startsWith('features/'));
  return dialectOf(
    project.path(out),
    scanned.map((file) => project.path(file)),
  );
}

describe('the ending of imports', () => {
  const endingBeside = (main: string) => dialectIn({ 'db.ts': '', 'main.ts': main }, 'out.ts').ending;

  it.each([
    ['a comment among its names', `import { /* the pool */ pool } from './db.ts';`],
    ['a name beyond ASCII', `import { größe } from './db.ts';`],
    ['another statement before it', `'use strict'; import { pool } from './db.ts';`],
    ['no names', `import './db.ts';`],
    ['the form of an export', `export * from './db.ts';`],
    ['the form of a require', `import db = require('./db.ts');`],
  ])('follows an import with %s', (_, main) => expect(endingBeside(main)).toBe('source'));

  it.each([
    ['a comment', `/*\nimport { pool } from './db.ts';\n*/`],
    ['a template', "const text = `\nimport { pool } from './db.ts';\n`;"],
  ])('does not follow the text of %s', (_, main) => expect(endingBeside(main)).toBe('output'));

  it.each(['catalog', 'compiled wiring'])('does not follow a %s that was generated earlier', (kind) => {
    expect(endingBeside(`// scanwire ${kind}, generated.\nimport { pool } from './db.ts';`)).toBe('output');
  });

  it('follows an import of a value behind any number of imports of types', () => {
    const files = {
      'db.ts': '',
      'features/a.ts': `import type { Row } from '../db.js';\n`
        .repeat(400)
        .replace(/Row/g, (_, at) => `Row${at}`),
      'features/b.ts': `import { pool } from '../db.ts';`,
    };
    expect(dialectIn(files, 'out.ts').ending).toBe('source');
  });

  it('follows one import of a value before two of types', () => {
    const types = `import type { A } from './db.js'; export type { B } from './db.js';`;
    expect(endingBeside(`${types} import { pool } from './db';`)).toBe('none');
  });
});

describe('a JavaScript output in a package with no type', () => {
  it.each([
    ['CommonJS', 'exports.A = class A {};', true],
    ['CommonJS that holds the text of a module', 'exports.text = `\nexport default 1;\n`;', true],
    ['an ES module', 'export class A {}', false],
    ['a minified ES module', 'class A{};export{A};', false],
  ])('has the format of a scanned file that is %s', (_, text, commonJs) => {
    expect(dialectIn({ 'features/a.js': text }, 'out.js').commonJs).toBe(commonJs);
  });
});

describe('a TypeScript output', () => {
  const REQUIRING = {
    'features/a.ts': `import type { B } from './b'; import fs = require('node:fs'); export = class A {};`,
    'features/b.mts': `import fs from 'node:fs';`,
  };

  it('is CommonJS where its project imports values only with require', () => {
    expect(dialectIn(REQUIRING, 'out.ts').commonJs).toBe(true);
  });

  it.each([
    ['a neighbour has an import statement', { 'main.ts': `import wiring from './out';` }, 'out.ts'],
    ['its package holds ES modules', { 'package.json': '{ "type": "module" }' }, 'out.ts'],
    ['its name says so', {}, 'out.mts'],
  ])('is an ES module where %s', (_, files, out) => {
    expect(dialectIn({ ...REQUIRING, ...files }, out).commonJs).toBe(false);
  });
});
