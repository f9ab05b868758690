import { existsSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { compareWithChecker } from './checker.js';
import { generatedProject } from './generated-project.js';
import { REPOSITORY, project } from './project.js';
import { SHAPES } from './shapes.js';

const OPTIONS = {
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowImportingTsExtensions: true,
  jsx: ts.JsxEmit.Preserve,
  lib: ['lib.es5.d.ts'],
  types: [],
};

function compareProject(files, tsconfig = 'tsconfig.json') {
  const { root, path } = project(files);
  const config = existsSync(path(tsconfig)) ? ts.readConfigFile(path(tsconfig), ts.sys.readFile).config : {};
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, dirname(path(tsconfig)));
  const sources = Object.keys(files).filter(
    (file) => /\.[cm]?tsx?$/.test(file) && !file.includes('node_modules'),
  );
  return compareWithChecker(root, sources.map(path), { ...options, ...OPTIONS });
}

describe('a build gives the same as its source', () => {
  const summary = ({ id, abstract, supertypes, parameters }) =>
    JSON.stringify([id, abstract, supertypes, parameters], (key, value) => {
      if (key === 'declaration') return value.id;
      return ['file', 'line', 'alias'].includes(key) ? undefined : value;
    });

  it.each([101, 102, 103, 104, 105])('in generated project %i, with the sources deleted', (seed) => {
    const sources = generatedProject(seed);
    const names = Object.keys(sources).filter((name) => name.endsWith('.ts'));
    const compilerOptions = { outDir: 'dist', paths: { '@app/*': ['./src/*'] } };
    const { root, path, open } = project({
      ...Object.fromEntries(names.map((name) => [`src/${name}`, sources[name]])),
      'tsconfig.json': { compilerOptions },
    });
    const summaries = (file) => {
      const { read } = open();
      return names.flatMap((name) => read(file(name)).classes.map(summary));
    };
    const fromSource = summaries((name) => `src/${name}`);

    const { options } = ts.parseJsonConfigFileContent({ compilerOptions }, ts.sys, root);
    const build = { ...options, ...OPTIONS, target: ts.ScriptTarget.ES2022, declaration: true, strict: true };
    ts.createProgram(
      names.map((name) => path(`src/${name}`)),
      build,
    ).emit();
    rmSync(path('src'), { recursive: true });
    expect(summaries((name) => `dist/${name.replace(/ts$/, 'js')}`)).toEqual(fromSource);
    expect(fromSource.length).toBeGreaterThan(10);
  });
});

describe("the reader agrees with TypeScript's checker", () => {
  it.each(Object.entries(SHAPES).filter(([, shape]) => !shape.beyondChecker))(
    'on %s',
    (_, { files, tsconfig }) => {
      expect(compareProject(files, tsconfig)).toEqual({ classes: 1, facts: 2, missed: [], extra: [] });
    },
  );

  it.each(Array.from({ length: 40 }, (_, seed) => seed + 1))('on generated project %i', (seed) => {
    const { facts, missed, extra } = compareProject(generatedProject(seed));
    expect({ missed, extra }).toEqual({ missed: [], extra: [] });
    expect(facts).toBeGreaterThan(5);
  });

  it.each(['rxjs/src', '@nestjs/core'])('on the classes of %s', (folder) => {
    const base = realpathSync(join(REPOSITORY, 'node_modules', folder));
    const names = readdirSync(base, { recursive: true, encoding: 'utf8' });
    const files = names.filter((name) => name.endsWith('.ts')).map((name) => join(base, name));
    const { facts, missed } = compareWithChecker(base, files, { ...OPTIONS, lib: ['lib.es2022.d.ts'] });
    expect(missed).toEqual([]);
    expect(facts).toBeGreaterThan(100);
  });
});
