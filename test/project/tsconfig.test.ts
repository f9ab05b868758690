import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { project } from '../reader/project.js';

const SOURCES = {
  'src/db.ts': 'export interface Db {}',
  'src/a.ts': `import type { Db } from '@app/db'; export class A implements Db {}`,
};
const OPTIONS = '"compilerOptions": { "paths": { "@app/*": ["./src/*"] } }';
const inBase = (target: string) => ({ compilerOptions: { paths: { '@app/*': [target] } } });
const SHARED = inBase('${configDir}/src/*');

describe('a tsconfig that tsc accepts', () => {
  // prettier-ignore
  it.each([
    ['comments and trailing commas', { 'tsconfig.json': `// "a\n{ /* , } */ "x": "//,]", ${OPTIONS}, // b\n }` }],
    ['a byte-order mark', { 'tsconfig.json': `\uFEFF{ ${OPTIONS} }` }],
    ['UTF-16', { 'tsconfig.json': Buffer.from(`\uFEFF{ ${OPTIONS} }`, 'utf16le') }],
    ['big-endian UTF-16', { 'tsconfig.json': Buffer.from(`\uFEFF{ ${OPTIONS} }`, 'utf16le').swap16() }],
    ['a comment in Latin-1', { 'tsconfig.json': Buffer.from(`{ ${OPTIONS} } // café`, 'latin1') }],
    ['no-break spaces', { 'tsconfig.json': `{\u00A0${OPTIONS}\u00A0}` }],
    ['a tab in a string', { 'tsconfig.json': `{ "x": "a\tb",\t${OPTIONS} }` }],
    ['line ends of a carriage return alone', { 'tsconfig.json': `{ // 5" disk\r${OPTIONS}\r}` }],
    ['an empty base', { 'tsconfig.json': `{ "extends": "./base", ${OPTIONS} }`, 'base.json': '' }],
    ['paths that are relative to the base that sets them', { 'tsconfig.json': { extends: './config/base.json' }, 'config/base.json': inBase('../src/*') }],
    ['a baseUrl that moves inherited paths', { 'tsconfig.json': { extends: './base.json', compilerOptions: { baseUrl: 'src' } }, 'base.json': inBase('*') }],
    ['a baseUrl that null cancels', { 'tsconfig.json': { extends: './base.json', compilerOptions: { baseUrl: null, paths: { '@app/*': ['./src/*'] } } }, 'base.json': { compilerOptions: { baseUrl: 'elsewhere' } } }],
    ['several bases, of which the last wins', { 'tsconfig.json': { extends: ['./one', './two'] }, 'one.json': inBase('./none/*'), 'two.json': inBase('./src/*') }],
    ['backslashes', { 'tsconfig.json': { extends: '.\\base.json' }, 'base.json': inBase('.\\src\\*') }],
    ["a package's tsconfig.json", { 'tsconfig.json': { extends: '@org/config' }, 'node_modules/@org/config/tsconfig.json': SHARED }],
    ["a package's file", { 'tsconfig.json': { extends: 'config/node' }, 'node_modules/config/node.json': SHARED }],
    ["a package's export", { 'tsconfig.json': { extends: 'config/node' }, 'node_modules/config/package.json': { exports: { './*': './all/*.json' } }, 'node_modules/config/all/node.json': SHARED }],
    ["a package's tsconfig field", { 'tsconfig.json': { extends: 'config' }, 'node_modules/config/package.json': { tsconfig: 'own.json' }, 'node_modules/config/own.json': SHARED }],
    ['a key twice', { 'tsconfig.json': `{ "compilerOptions": {}, ${OPTIONS} }` }],
  ])('may have %s', (_, files) => {
    const { classes, path } = project({ ...SOURCES, ...files });
    const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => {} };
    const { options, errors } = ts.getParsedCommandLineOfConfigFile(path('tsconfig.json'), {}, host)!;
    const byTsc = ts.resolveModuleName('@app/db', path('src/a.ts'), options, ts.sys).resolvedModule;
    expect([errors, byTsc?.resolvedFileName]).toEqual([[], path('src/db.ts')]);
    expect(classes('src/a.ts').A.supertypes[0].declaration.file).toBe('src/db.ts');
  });

  it('still counts when it extends a package that production lacks, and leaves other packages on trust', () => {
    const { A } = project({
      ...SOURCES,
      'tsconfig.json': `{ "extends": "@tsconfig/node20", ${OPTIONS} }`,
      'src/a.ts': `import type { Db } from '@app/db'; import type { Log } from 'log'; export class A implements Db, Log {}`,
    }).classes('src/a.ts');
    expect(A.supertypes.map(({ declaration }) => declaration.id)).toEqual(['app:db#Db', 'log#Log']);
  });

  it('is the referenced one that includes the file', () => {
    const { A } = project({
      ...SOURCES,
      'fakes/db.ts': 'export interface Db {}',
      'tsconfig.json': {
        files: [],
        references: [{ path: './tsconfig.spec.json' }, { path: './tsconfig.app.json' }],
      },
      'tsconfig.spec.json': { ...inBase('./fakes/*'), include: ['src/**/*.spec.ts'] },
      'tsconfig.app.json': { ...inBase('./src/*'), include: ['src/**/*.ts'] },
    }).classes('src/a.ts');
    expect(A.supertypes[0].declaration.file).toBe('src/db.ts');
  });
});

it.each([
  [{ 'tsconfig.json': '' }, 'tsconfig.json is empty'],
  [{ 'tsconfig.json': '// nothing yet\n' }, 'tsconfig.json is empty'],
  [{ 'tsconfig.json': `{ ${OPTIONS}` }, 'tsconfig.json is not valid JSON ('],
  [
    { 'tsconfig.json': `{\n"files": []\n${OPTIONS} }` },
    'tsconfig.json is not valid JSON (comma expected in line 3)',
  ],
  [{ 'tsconfig.json': '[]' }, 'tsconfig.json does not hold a JSON object'],
  [{ 'tsconfig.json': Buffer.from(`{ ${OPTIONS} }`, 'utf16le') }, 'tsconfig.json is not encoded as UTF-8'],
  [{ 'tsconfig.json': { extends: './base' } }, 'tsconfig.json extends "./base", which cannot be found'],
  [{ 'tsconfig.json': { extends: './base' }, 'base.json': '{ x }' }, 'base.json is not valid JSON ('],
  [
    { 'tsconfig.json': { extends: './base' }, 'base.json': { extends: './tsconfig' } },
    'base.json extends "./tsconfig", which extends it in turn',
  ],
  [
    { 'tsconfig.json': { extends: './tsconfig' } },
    'tsconfig.json extends "./tsconfig", which extends it in turn',
  ],
])('names the cause when an alias is not found with %j', (files, cause) => {
  const { A } = project({ ...SOURCES, ...files }).classes('src/a.ts');
  expect(A.unresolved[0].reason).toContain(`imports "@app/db", which cannot be found, as ${cause}`);
});
