import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { repository } from '../support/built-package.js';
import { FENCE, filesIn, pages, textOf } from './pages.js';

const proseOf = (page) => textOf(page).replace(FENCE, '');

function anchorsOf(page) {
  const headings = [...proseOf(page).matchAll(/^#+ (.*)/gm)];
  return headings.map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

/** The text given to ScanwireError as its code, directly or through any function with a parameter named `code`. */
function errorCodes() {
  const nodes = [];
  const visit = (node) => void (nodes.push(node), ts.forEachChild(node, visit));
  for (const path of filesIn('src', '.ts'))
    visit(ts.createSourceFile(path, textOf(path), ts.ScriptTarget.Latest, true));
  const takers = new Map([['ScanwireError', 0]]);
  for (const node of nodes.filter((each) => ts.isParameter(each) && each.name.getText() === 'code')) {
    const { name = node.parent.parent.name, parameters } = node.parent;
    if (name) takers.set(name.getText(), parameters.indexOf(node));
  }
  const textsIn = (node) =>
    node && ts.isConditionalExpression(node)
      ? [node.whenTrue, node.whenFalse].flatMap(textsIn)
      : node && ts.isStringLiteral(node)
        ? [node.text]
        : [];
  const calls = nodes.filter((each) => ts.isCallExpression(each) || ts.isNewExpression(each));
  const given = calls.flatMap((call) =>
    textsIn(call.arguments?.[takers.get((call.expression.name ?? call.expression).getText())]),
  );
  return [...new Set(given)].filter((text) => /^[a-z]+(-[a-z]+)*$/.test(text));
}

describe('the manual', () => {
  it('names every error code', () => {
    const manual = filesIn('docs', '.md').map(textOf).join('\n');
    const codes = errorCodes();
    expect(codes).toEqual(
      expect.arrayContaining(['cycle', 'invalid-wiring', 'missing-service', 'empty-factory']),
    );
    expect(codes.filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
  });

  it.each(pages)('has only links that resolve in %s', (page) => {
    const links = [
      ...proseOf(page)
        .replace(/`[^`\n]*`/g, '')
        .matchAll(/\]\((?![a-z]+:)([^)\s]+)\)/g),
    ].map(([, link]) => link);
    const broken = links.filter((link) => {
      const [path, anchor] = link.split('#');
      const target = path ? posix.join(posix.dirname(page), decodeURI(path)) : page;
      if (!existsSync(join(repository, target))) return true;
      return anchor && target.endsWith('.md') && !anchorsOf(target).includes(anchor);
    });
    expect(broken).toEqual([]);
  });
});
