import fc from 'fast-check';
import micromatch from 'micromatch';
import { Minimatch } from 'minimatch';
import { scan } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { wildcard } from '../../src/scan/rules/wildcards.js';
import { thrownBy } from '../support/errors.js';
import { classWith } from './support.js';

const text = fc.string({ unit: fc.constantFrom('a', 'b', 'c'), minLength: 1, maxLength: 2 });
const choices = (separator) =>
  fc.array(text, { minLength: 2, maxLength: 3 }).map((each) => each.join(separator));
const piece = fc.oneof(
  text,
  fc.constantFrom('*', '?', '[ab]', '[!a]', '[^b]', '[a-b]', '-', '$', 'a.'),
  choices(',').map((each) => `{${each}}`),
  choices(',').map((each) => `{a{${each}},*b}`),
  fc.tuple(fc.constantFrom('@', '?', '+', '*'), choices('|')).map(([kind, each]) => `${kind}(${each})`),
);
const segment = fc.oneof(
  { weight: 6, arbitrary: fc.array(piece, { minLength: 1, maxLength: 2 }).map((each) => each.join('')) },
  choices('|').map((each) => `!(${each})`),
  fc.constantFrom('**', '{a,b/c}'),
);
const pattern = fc
  .array(segment, { minLength: 1, maxLength: 3 })
  .map((each) => each.join('/'))
  // To fast-glob this is a quantifier, which is refused.
  .filter((each) => !/\)\?(?!\()/.test(each));
const name = fc.oneof(text, fc.constantFrom('abc', '.a', 'a.b', 'a-b', 'a$', 'abab'));
const paths = fc.array(fc.array(name, { maxLength: 3 }), { minLength: 30, maxLength: 30 });

describe('the globs of filters', () => {
  // fast-glob matches through micromatch. Where that and minimatch disagree, a pattern has no one meaning.
  it('match the folders that fast-glob and minimatch match', () => {
    let matched = 0;
    const property = fc.property(pattern, paths, fc.boolean(), (glob, folders, orBeneath) => {
      const files = `${glob}/${orBeneath ? '**/' : ''}file.ts`;
      const ours = wildcard('inFolder', glob, orBeneath);
      const theirs = micromatch.matcher(files, { dot: true, posix: true });
      const other = new Minimatch(files, { dot: true, nonegate: true });
      for (const folder of folders) {
        const file = [...folder, 'file.ts'].join('/');
        const expected = theirs(file);
        if (expected !== other.match(file)) continue;
        expect(ours.test(file.slice(0, -'file.ts'.length)), `${glob} on ${file}`).toBe(expected);
        if (expected) matched++;
      }
    });
    fc.assert(property, { seed: 12, numRuns: 300 });
    expect(matched).toBeGreaterThan(300);
  });

  const modules = Object.fromEntries(
    ['app/(shop)/Cart', 'app/[id]/Page', 'app/old/Job', 'app/new/Mail', 'Main'].map((path) => [
      `${path}.ts`,
      classWith(path.split('/').at(-1)),
    ]),
  );
  const names = async (filter) =>
    (await scan().fromModules(modules).addClasses(filter).optional().classes())
      .map((each) => each.name)
      .join();

  it.each([
    ['a folder that is called like a group', (c) => c.inFolder('app/(shop)'), 'Cart'],
    ['a folder that is called like a set, after a wildcard', (c) => c.inFolder('**/[id]'), 'Page'],
    ['a folder whose name is escaped', (c) => c.inFolder('*/\\(shop\\)'), 'Cart'],
    ['a group of alternatives', (c) => c.inFolder('app/(old|new)'), 'Mail,Job'],
    ['all folders but some', (c) => c.inExactFolder('app/!(old|new)'), 'Cart,Page'],
    ['no file of the base for a folder wildcard', (c) => c.inFolder('*').named('Ma*'), 'Mail'],
    ['a group in a name', (c) => c.named('@(Cart|Job)', 'Ma(in|ze)'), 'Main,Cart,Job'],
  ])('find %s', async (_, filter, expected) => {
    expect(await names(filter)).toBe(expected);
  });

  it.each(['!old', 'v{1..3}', '[[:upper:]]*', 'a!(b)', '(a|b)+', '@(a|b', '[z-a]'])(
    'refuse %s, which they would not match as fast-glob does',
    (glob) => {
      for (const call of ['named', 'inFolder']) {
        const error = thrownBy(() =>
          scan()
            .fromModules(modules)
            .addClasses((c) => c[call](glob)),
        );
        expect(error).toMatchObject({ code: 'invalid-argument', call, value: glob });
      }
    },
  );
});
