import { expect, it } from 'vitest';
import { rejectionOf } from '../../support/errors.js';
import { Application } from './support.js';

const feeds = `export interface Feed { read(): string }
  export class NewsFeed implements Feed { read() { return 'news'; } }
  export class SportFeed implements Feed { read() { return 'sport'; } }
  export class Loud implements Feed { constructor(readonly inner: Feed) {} read() { return this.inner.read() + '!'; } }
  export class Page { constructor(readonly feeds: Feed[]) {} }
  export const quoted = (inner: Feed) => ({ read: () => '<' + inner.read() + '>' });`;

const application = (rest) =>
  new Application({
    'lib/feeds.ts': feeds,
    'wiring.ts': `import { Loud, SportFeed, quoted } from './lib/feeds.js';
      const services = new ServiceCollection();
      await lib.addClasses((c) => c.named('NewsFeed', 'Loud', 'Page')).asSelfWithInterfaces().into(services);
      ${rest}
      export default services;`,
  });

it('compiled wiring wraps what is registered after decorate()', async () => {
  const app = application(`const feed = contract('Feed');
    services.decorate(feed, Loud).decorate(feed, quoted).addTransient(feed, SportFeed);`);
  const { Page } = await app.load('lib/feeds.ts');
  const page = (await app.compiled()).get(Page);
  expect(page.feeds.map((feed) => feed.read())).toEqual(['<news!>', '<sport!>']);
});

it('a decorator that nothing applies is not compiled', async () => {
  expect((await rejectionOf(application('').compile())).message).toContain('never applied');
});
