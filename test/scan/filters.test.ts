import { createMark, ignore, provides, scan, scoped, service, singleton, token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { thrownBy } from '../support/errors.js';
import { classWith, reasonsOf } from './support.js';

const [Store, Audited] = [token('Store'), token('Audited')];
const route = createMark('route');
class OrderStore {
  static implements = [Store];
}
class FastOrderStore extends OrderStore {}
class OrderService {}
class Mailer {}
class Main {}
route('/orders')(OrderStore);
route('/a')(OrderService);
route('/b')(OrderService);
provides(Audited)(Mailer);
singleton()(OrderStore);
service({ key: 'k', lifetime: 'scoped' })(Mailer);

const source = scan().fromModules({
  './a/b/order-store.js': { OrderStore },
  './a/b/c/fast.js': { FastOrderStore },
  './a/bc/order-service.js': { OrderService },
  './a/B/mailer.js': { Mailer },
  './main.js': { Main },
});
const ALL = 'FastOrderStore Mailer Main OrderService OrderStore';
const startsWithO = (info) => info.name.startsWith('O');

describe('a filter', () => {
  it.each([
    ['nothing', (c) => c, ALL],
    ['suffixes', (c) => c.endingWith('Service', 'ler'), 'Mailer OrderService'],
    ['a suffix in its own case', (c) => c.endingWith('store'), ''],
    ['a whole name', (c) => c.named('OrderStore'), 'OrderStore'],
    ['wildcards', (c) => c.named('Order*', 'Ma??'), 'Main OrderService OrderStore'],
    ['alternatives', (c) => c.named('{Mail,Fast}*'), 'FastOrderStore Mailer'],
    ['a dot that is only a dot', (c) => c.named('Mai.', '(Main)'), ''],
    ['a global regular expression', (c) => c.named(/^Ma/g), 'Mailer Main'],
    ['a class and its subclasses', (c) => c.assignableTo(OrderStore), 'FastOrderStore OrderStore'],
    ['implementers, direct or not', (c) => c.assignableTo(Store), 'FastOrderStore OrderStore'],
    ['any of several services', (c) => c.assignableTo(Audited, Main), 'Mailer Main'],
    ['an empty list of services', (c) => c.assignableTo(), ''],
    ['whole folder names in their own case', (c) => c.inFolder('a/b'), 'FastOrderStore OrderStore'],
    [
      'a folder however it is written',
      (c) => c.inFolder('./a/b/', 'a\\bc'),
      'FastOrderStore OrderService OrderStore',
    ],
    ['a folder pattern', (c) => c.inFolder('**/c'), 'FastOrderStore'],
    ['a folder written as a glob', (c) => c.inFolder('a/b/**'), 'FastOrderStore OrderStore'],
    ['the base folder', (c) => c.inFolder('.'), ALL],
    ['an empty list of folders', (c) => c.inFolder(), ''],
    ['exact folders', (c) => c.inExactFolder('a/b', '.'), 'Main OrderStore'],
    ['all but some folders', (c) => c.except((e) => e.inFolder('a/b', 'a/B')), 'Main OrderService'],
    ['all but no folder', (c) => c.except((e) => e.inFolder()), ALL],
    ['an inherited mark', (c) => c.withMark(route), 'FastOrderStore OrderService OrderStore'],
    ['the lack of a mark', (c) => c.except((e) => e.withMark(route)), 'Mailer Main'],
    ['any one use of a mark', (c) => c.withMark(route, (path) => path === '/a'), 'OrderService'],
    [
      'no fitting use of a mark',
      (c) => c.except((e) => e.withMark(route, (path) => path !== '/a')),
      'Mailer Main',
    ],
    ['a lifetime mark, which is not inherited', (c) => c.withMark(singleton), 'OrderStore'],
    ['a lifetime inside a service mark', (c) => c.withMark(scoped), 'Mailer'],
    ['the options of a service mark', (c) => c.withMark(service, ({ key }) => key === 'k'), 'Mailer'],
    ['a predicate', (c) => c.where(startsWithO), 'OrderService OrderStore'],
    ['all its calls together', (c) => c.where(startsWithO).assignableTo(Store), 'OrderStore'],
    [
      'all but those that pass a whole chain',
      (c) => c.named('O*').except((e) => e.where(startsWithO).inFolder('a/b')),
      'OrderService',
    ],
  ])('selects by %s', async (_what, filter, expected) => {
    const classes = await source.addClasses(filter).optional().classes();
    expect(
      classes
        .map((type) => type.name)
        .sort()
        .join(' '),
    ).toBe(expected);
  });

  it('tells a predicate the name, file, class, supertypes and marks', async () => {
    const seen = [];
    const note = (info) =>
      seen.push([info.name, info.file, info.class, info.assignableTo, info.marks(route)]);
    await source.addClasses((c) => c.named('Fast*').where(note)).classes();
    expect(seen).toEqual([
      ['FastOrderStore', 'a/b/c/fast.js', FastOrderStore, [OrderStore, Store], ['/orders']],
    ]);
  });

  it("passes on a predicate's own error", async () => {
    await expect(source.addClasses((c) => c.where(() => JSON.parse('{'))).classes()).rejects.toThrow(
      SyntaxError,
    );
  });

  it('never sees an ignored class, but does see its subclass', async () => {
    const Hidden = classWith('Hidden');
    ignore()(Hidden);
    class Shown extends Hidden {}
    expect(await scan().fromClasses(Hidden, Shown).classes()).toEqual([Shown]);
    expect(await reasonsOf(scan().fromClasses(Hidden, Shown))).toEqual(['Hidden: it is marked @ignore()']);
  });

  it.each([
    [(c) => c.named('X*', /y/), 'its name does not fit "X*" or /y/'],
    [(c) => c.assignableTo(Store), 'it is not assignable to Store'],
    [(c) => c.inExactFolder('a'), 'its file is not directly in "a"'],
    [(c) => c.withMark(route), 'it has no fitting @route()'],
    [(c) => c.where(startsWithO), 'it does not pass the where() test'],
    [(c) => c.except((e) => e.endingWith('n')), 'except() leaves it out: its name ends with "n"'],
  ])('says why it skipped a class (%#)', async (filter, reason) => {
    expect(await reasonsOf(source.addClasses(filter).optional())).toContain(`Main: ${reason}`);
  });

  it.each([
    ...[
      'endingWith',
      'named',
      'assignableTo',
      'inFolder',
      'inExactFolder',
      'withMark',
      'where',
      'except',
    ].map((call) => [call, [null]]),
    ['named', ['[z-a]']],
    ['assignableTo', ['Store']],
    ['withMark', [route('/called')]],
    ['withMark', [route, null]],
  ])('refuses a bad argument at %s (%#)', (call, args) => {
    const error = thrownBy(() => source.addClasses((c) => c[call](...args)));
    expect(error).toMatchObject({ code: 'invalid-argument', call });
  });
});
