// The fixture holds what the last release offered. A name, flag or code goes only with an upgrade step in CHANGELOG.md.
import { beforeAll, describe, expect, it } from 'vitest';
import { filesIn, textOf } from '../support/pages.js';
import { Project } from '../support/project.js';
import { declaredNames, flagsOf } from './public-surface.js';

const released = JSON.parse(textOf('test/release/fixtures/b637cc8-surface.json'));
const missing = (wanted, present) => wanted.filter((each) => !present.includes(each));

let project;
let declared;
beforeAll(() => {
  project = new Project().install(...Object.keys(JSON.parse(textOf('package.json')).devDependencies));
  declared = declaredNames(project.path('node_modules/scanwire'), Object.keys(released.exports));
});

describe('what release b637cc8 offered', () => {
  describe.each(Object.entries<string[]>(released.exports))('from %s', (entry, names) => {
    const specifier = JSON.stringify(`scanwire${entry.slice(1)}`);
    const values = names.filter((name) => /^\w+$/.test(name));

    it('is still declared', () => {
      expect(missing(names, declared[entry])).toEqual([]);
    });

    it.each(['await import', 'require'])('is still there for %s()', (load) => {
      const program = `(async () => console.log(Object.keys(${load}(${specifier})).join()))()`;
      expect(missing(values, project.run('-e', program).trim().split(','))).toEqual([]);
    });
  });

  it.each(Object.entries<string[]>(released.flags))(
    'includes the flags of "scanwire %s"',
    (command, flags) => {
      expect(missing(flags, flagsOf(project.path('node_modules/scanwire'), command))).toEqual([]);
    },
  );

  it('includes its error codes, unless the changelog says what became of one', () => {
    const source = filesIn('src', '.ts').map(textOf).join('');
    const gone = released.codes.filter((code) => !source.includes(`'${code}'`));
    expect(gone.filter((code) => !textOf('CHANGELOG.md').includes(`\`${code}\``))).toEqual([]);
  });
});
