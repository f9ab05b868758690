import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { Project } from '../support/project.js';

const project = new Project().install();

function bundled(contents: string, platform: 'node' | 'browser' | 'neutral' = 'browser', minify = true) {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: project.root },
    external: ['tsyringe', 'inversify', 'awilix', '@nestjs/*', 'node:*'],
    ...{ bundle: true, minify, format: 'esm', platform, write: false },
  });
  return outputFiles[0].text;
}

const copiesOfThePlanner = (code: string) => code.split('"endless-generics"').length - 1;

describe('a minified bundle', () => {
  const output = (code: string) => project.write({ 'bundle.js': code }).run('bundle.js');
  const TOKEN = `import { token } from 'scanwire'; console.log(token('A').name, typeof Reflect.getMetadata);`;

  it('pays at most 1.5 kB gzipped for token alone', () => {
    const code = bundled(TOKEN);
    expect(gzipSync(code).length).toBeLessThanOrEqual(1500);
    expect(output(code)).toBe('A undefined\n');
  });

  it('loads reflect-metadata for Node, and elsewhere as soon as a mark is named', () => {
    expect(output(bundled(TOKEN, 'node'))).toBe('A function\n');
    for (const mark of ['singleton()', 'inject(token("A"))', 'factory()']) {
      const code = bundled(`import { factory, inject, singleton, token } from 'scanwire';
        ${mark}; console.log(typeof Reflect.metadata);`);
      expect([output(code), code.includes('Apache License')]).toEqual(['function\n', true]);
    }
  });

  it('names a missing service, and leaves the search for its cause to check unless it is for Node', () => {
    const program = `import { ServiceCollection, token } from 'scanwire';
      const Db = token('Db');
      try { new ServiceCollection().addValue(Db, 1, { key: 'main' }).build().get(Db); } catch (error) { console.log(error.message); }`;
    expect(output(bundled(program, 'node'))).toMatch(/registered as Db.*"main"/s);
    expect(output(bundled(program))).toMatch(/registered as Db.*scanwire check/s);
  });

  it('stops on a call that reaches nothing, unless it is a production build for a browser', () => {
    const program = `import { ServiceCollection } from 'scanwire';
      try { new ServiceCollection().addInitializer(class Db {}, () => {}).build(); console.log('started'); }
      catch (error) { console.log(error.code); }`;
    expect(output(bundled(program, 'node'))).toBe('unused-initializer\n');
    expect(output(bundled(program, 'browser', false))).toBe('unused-initializer\n');
    const withoutProcess = `delete globalThis.process;\n${bundled(program, 'neutral')}`;
    expect(output(withoutProcess)).toBe('unused-initializer\n');
    expect(output(bundled(program))).toBe('started\n');
  });

  it.each([
    ['import', (entry) => `export * as ${entry.replace('/', '_')} from '${entry}';`],
    ['require', (entry) => `console.log(require('${entry}'));`],
  ])('holds the planner once, however many entry points it loads through %s', (_, load) => {
    const entries = ['tsyringe', 'inversify', 'awilix', 'nest', 'adapter', 'options', 'hosting', 'express'];
    const once = copiesOfThePlanner(bundled(load('scanwire')));
    const code = bundled(['scanwire', ...entries.map((each) => `scanwire/${each}`)].map(load).join('\n'));
    expect(once).toBeGreaterThan(0);
    expect(copiesOfThePlanner(code)).toBe(once);
  });
});
