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
  it('has a row for every error and warning code', () => {
    const manual = textOf('docs/reference/errors.md');
    const codes = errorCodes();
    expect(codes).toEqual(
      expect.arrayContaining(['cycle', 'invalid-wiring', 'missing-service', 'empty-factory']),
    );
    expect(codes.filter((code) => !manual.includes(`| \`${code}\``))).toEqual([]);
    const source = filesIn('src', '.ts').map(textOf).join('');
    const listed = [...manual.matchAll(/^\| `([\w-]+)`/gm)].map(([, code]) => code);
    expect(listed.filter((code) => !source.includes(`'${code}'`))).toEqual([]);
  });

  it('lists every public name', () => {
    const names = ['src/index.ts', ...filesIn('src/entries', '.ts')].flatMap((file) =>
      [...textOf(file).matchAll(/\{([^}]*)\} from/g)].flatMap(([, list]) => list.match(/\w+(?=\s*(,|$))/g)),
    );
    expect(names).toEqual(expect.arrayContaining(['scan', 'ScanOptions', 'toAwilix', 'default']));
    expect(names.filter((name) => !textOf('docs/reference/names.md').includes(`\`${name}\``))).toEqual([]);
  });

  it('keeps to 6,000 words in the guide, and 22,000 in all', () => {
    const wordsIn = (some) => some.map(textOf).join(' ').match(/\S+/g).length;
    expect(wordsIn(filesIn('docs/guide', '.md'))).toBeLessThanOrEqual(6000);
    expect(wordsIn(pages)).toBeLessThanOrEqual(22_000);
  });

  it.each(pages)('has only links that resolve, in the installed package too, in %s', (page) => {
    const links = [
      ...proseOf(page)
        .replace(/`[^`\n]*`/g, '')
        .matchAll(/\]\((?![a-z]+:)([^)\s]+)\)/g),
    ].map(([, link]) => link);
    const broken = links.filter((link) => {
      const [path, anchor] = link.split('#');
      const target = path ? posix.join(posix.dirname(page), decodeURI(path)) : page;
      if (!existsSync(join(repository, target)) || !/^(docs\/|README|CHANGELOG|LICENSE)/.test(target))
        return true;
      return anchor && target.endsWith('.md') && !anchorsOf(target).includes(anchor);
    });
    expect(broken).toEqual([]);
  });
});
