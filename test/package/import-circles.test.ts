import { posix } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { filesIn, textOf } from '../support/pages.js';

/** Every import within src/, of types too. */
const imports = filesIn('src', '.ts').flatMap((file) =>
  ts
    .preProcessFile(textOf(file))
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => [file, posix.join(posix.dirname(file), fileName.replace(/js$/, 'ts'))]),
);

function circlesIn(edges: string[][]) {
  const circles = [];
  const done = new Set();
  const visit = (node, path) => {
    if (path.includes(node)) circles.push([...path.slice(path.indexOf(node)), node].join(' → '));
    if (path.includes(node) || done.has(node)) return;
    for (const to of new Set(edges.filter(([from]) => from === node).map(([, to]) => to)))
      visit(to, [...path, node]);
    done.add(node);
  };
  for (const [from] of edges) visit(from, []);
  return circles;
}

describe('the imports of the source', () => {
  it('are searched by something that finds a circle', () => {
    expect(circlesIn(['ab', 'bc', 'cb', 'ad'].map((pair) => [...pair]))).toEqual(['b → c → b']);
    expect(imports).toContainEqual(['src/index.ts', 'src/start-scan.ts']);
  });

  it('form no circle of files', () => {
    expect(circlesIn(imports)).toEqual([]);
  });

  it('form no circle among the rooms of a folder', () => {
    const roomOf = (file) => /^src\/[^/]+\/[^/]+(?=\/)/.exec(file)?.[0];
    const rooms = imports.map((pair) => pair.map(roomOf));
    expect(circlesIn(rooms.filter(([from, to]) => from && to && from !== to))).toEqual([]);
  });
});
