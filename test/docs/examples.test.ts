import { describe, expect, it } from 'vitest';
import { comparable, examplesOf } from '../support/examples.js';

const block = (info, code) => `\`\`\`${info}\n${code}\n\`\`\`\n`;

describe('the snippet harness', () => {
  it('sorts blocks into files, programs, outputs and fragments', () => {
    const { examples, fragments } = examplesOf(
      [
        block('ts', '// a.ts\nold'),
        block('ts', '// main.ts\nrun'),
        block('text output', 'printed'),
        block('sh', 'npm test'),
        block('ts fragment', '.asSelf()'),
        block('ts', '// a.ts\nnew'),
        '<!-- new example -->\n',
        block('js no-run', 'listen()'),
      ].join(''),
    );
    expect(examples.map(({ files }) => Object.keys(files))).toEqual([
      ['a.ts', 'main.ts'],
      ['a.ts'],
      ['main-23.js'],
    ]);
    expect(examples.flatMap(({ programs }) => programs)).toEqual([
      { path: 'main.ts', line: 5, output: 'printed\n' },
    ]);
    expect(fragments).toEqual([{ line: 15, code: '.asSelf()\n' }]);
  });

  it.each([
    ['a.\nb  \n', 'a.\nb', true],
    ['a\nb\nc\nd', 'a\n…\nd', true],
    ['a\nb', 'a\n…', true],
    ['ax', 'a.', false],
    ['a\nb', 'a', false],
    ['a\nb\nc', 'a\n…\nd', false],
  ])('compares the output %j with %j', (printed, expected, agrees) => {
    expect(new Set(comparable(printed, expected)).size === 1).toBe(agrees);
  });
});
