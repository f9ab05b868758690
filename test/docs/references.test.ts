import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { describe, expect, it } from 'vitest';
import { repository } from '../support/built-package.js';
import { errorCodes } from '../support/error-codes.js';
import { FENCE, filesIn, pages, textOf } from '../support/pages.js';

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
