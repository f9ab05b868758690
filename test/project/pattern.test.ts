import { posix, win32 } from 'node:path';
import { describe, expect, it } from 'vitest';
import { toPath } from '../../src/disk/base.js';
import { parsePattern } from '../../src/project/pattern.js';

describe('paths on Windows', () => {
  it.each(['C:\\shop\\my app', 'C:/shop/my app/', 'file:///C:/shop/my%20app/'])(
    'takes %s as a base',
    (base) => {
      expect(toPath(base, win32)).toBe('C:\\shop\\my app');
    },
  );

  it('takes the URL of a network share as a base', () => {
    expect(toPath('file://server/share/app', win32)).toBe('\\\\server\\share\\app');
  });

  it.each([
    'features/**/*Service.mts',
    win32.join('features', '**', '*Service.mts'),
    '.\\features\\**\\*Service.mts',
    '..\\app\\features/**/*Service.mts',
    'C:\\app\\features\\**\\*Service.mts',
  ])('reads the pattern %s as the same folder and glob', (text) => {
    const { root, glob } = parsePattern(text, 'C:\\app', win32);
    expect([root, glob]).toEqual(['C:\\app\\features', '**/*Service.{mts,mjs}']);
  });

  it('never reads the base as glob syntax', () => {
    const pattern = parsePattern('!a\\*', 'C:\\work (old) [v2]', win32);
    expect(pattern).toMatchObject({ negated: true, root: 'C:\\work (old) [v2]\\a', glob: '*' });
  });
});

it('keeps a backslash as an escape elsewhere', () => {
  expect(parsePattern('routes/\\[id\\]/*', '/app', posix)).toMatchObject({
    root: '/app/routes',
    glob: '\\[id\\]/*',
  });
});
