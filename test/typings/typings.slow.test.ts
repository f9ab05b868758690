import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { builtPackage } from '../support/built-package.js';
import { Project } from '../support/project.js';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

describe('the built declarations', () => {
  it('infer results and reject mistakes, from ES modules and CommonJS', () => {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      target: 'ES2022',
      module: 'NodeNext',
      types: ['node'],
    };
    const project = new Project({
      'tsconfig.json': JSON.stringify({ compilerOptions: { ...compilerOptions, declaration: true } }),
      'container.ts': fixture('container.ts'),
      'scan.ts': fixture('scan.ts'),
      'exported.cts': `import { all, createMark, scan, token } from 'scanwire';
        export const Port = token<number>('Port'), ports = all(Port), mark = createMark<string>();
        export const wiring = scan(__dirname).from('features').addClasses().asSelf();
        // @ts-expect-error the token keeps its type
        export const wrong: import('scanwire').Token<string> = Port;`,
    }).install('@types/node');
    expect(project.run('tsc', '-p', '.')).toBe('');
  });

  it('never use any', () => {
    const dist = join(builtPackage(), 'dist');
    const files = readdirSync(dist).filter((file) => /\.d\.c?ts$/.test(file));
    const found = [];
    for (const file of files) {
      const visit = (node) => {
        if (node.kind === ts.SyntaxKind.AnyKeyword) found.push(`${file}: ${node.parent.getText()}`);
        ts.forEachChild(node, visit);
      };
      visit(ts.createSourceFile(file, readFileSync(join(dist, file), 'utf8'), ts.ScriptTarget.Latest, true));
    }
    expect(files).toContain('index.d.ts');
    expect(found).toEqual([]);
  });
});
