import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { Project } from '../support/project.js';

const project = new Project().install();

function bundled(contents: string) {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: project.root },
    external: ['tsyringe', 'inversify', 'awilix', '@nestjs/*', 'node:*'],
    ...{ bundle: true, minify: true, format: 'esm', write: false },
  });
  return outputFiles[0].text;
}

const copiesOfThePlanner = (code: string) => code.split('"endless-generics"').length - 1;

describe('a minified bundle', () => {
  it('pays at most 4.5 kB gzipped for token alone, and still loads reflect-metadata', () => {
    const code = bundled(
      `import { token } from 'scanwire'; console.log(token('A').name, typeof Reflect.getMetadata);`,
    );
    expect(gzipSync(code).length).toBeLessThanOrEqual(4500);
    expect(project.write({ 'token.js': code }).run('token.js')).toBe('A function\n');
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
