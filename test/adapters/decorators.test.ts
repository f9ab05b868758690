import { contract, use } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { rejectionOf } from '../support/errors.js';
import { subjects } from './subjects.js';
import { classNames, library, named } from './support.js';

const { lib, pick } = await library(`
  export interface Source {}
  export interface Feed extends Source { read(): string }
  export class NewsFeed implements Feed { read() { return 'news'; } refresh = () => {}; }
  export class SportFeed implements Feed { read() { return 'sport'; } }
  export class Filtered implements Feed { constructor(readonly inner: Feed) {} read() { return 'filtered'; } }
  export class Page { constructor(readonly feeds: Feed[]) {} }
  export class Crawler { constructor(readonly source: Source) {} }
  export class Editor { constructor(readonly feed: NewsFeed) {} }
`);
const feeds = (...names) => pick(...names).asImplementedInterfaces();

const adapters = subjects.filter(({ name }) => name !== 'the built-in container');

describe.each(adapters)('decorators in $name', ({ start, open }) => {
  const codeOf = async (chain) => (await rejectionOf(start(chain))).code;

  it.runIf(open)("wrap a later scan's classes", async () => {
    const first = feeds('NewsFeed').addDecorators();
    const app = await start([first, feeds('SportFeed').addClasses(named('Page'))]);
    expect(classNames((await app.get(lib.Page)).feeds)).toEqual(['Filtered', 'Filtered']);
  });

  it('are refused when nothing applies them, unless a rule says so', async () => {
    const selecting = feeds('NewsFeed', 'Filtered');
    expect(await codeOf(selecting)).toBe('unapplied-decorator');
    const meant = selecting.addDecorators(named('Filtered')).when(false);
    expect((await (await start(meant)).get(contract('Feed'))).read()).toBe('news');
  });

  it('are not gone round by a base interface, unless use() says so', async () => {
    const chain = feeds('NewsFeed').addDecorators().addClasses(named('Crawler'));
    expect(await codeOf(chain)).toBe('bypassed-decorator');
    const app = await start(chain.withArguments({ source: use(contract('Source')) }));
    expect((await app.get(lib.Crawler)).source).toBeInstanceOf(lib.NewsFeed);
  });

  it('tell whoever goes round them to give the argument in a rule', async () => {
    const refusal = start(feeds('NewsFeed').addDecorators().addClasses(named('Crawler')));
    await expect(refusal).rejects.toThrow(
      'withArguments({ source: use(contract("Source")) }) on a first rule for Crawler alone',
    );
  });

  it('are refused when they lack members of the class that a parameter declares', async () => {
    const chain = pick('NewsFeed').decoratedBy(lib.Filtered).addClasses(named('Editor'));
    expect(await codeOf(chain)).toBe('bypassed-decorator');
  });
});
