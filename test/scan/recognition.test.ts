import { ServiceCollection, contract } from 'scanwire';
import { expect, it } from 'vitest';
import { filled, onDisk } from './support.js';

const unneeded = `(globalThis.imported ??= []).push(import.meta.url);`;
const app = onDisk({
  'outside.ts': 'export abstract class ApiV3 {}\nexport abstract class Db {}',
  'api/one.ts': 'export abstract class ApiV1 {}\nexport class First extends ApiV1 {}',
  'api/two.ts': `export abstract class ApiV2 {}\nexport class Second extends ApiV2 {}\n${unneeded}`,
  'built/base.js': 'class q {}\nclass r extends q {}\nexport { q as Minified, r as Derived };',
  'built/base.d.ts':
    'export declare abstract class Minified {}\nexport declare class Derived extends Minified {}',
  'modules/all.ts': `
    import type { ServiceCollection } from 'scanwire';
    export class Signup { register(user: Partial<{ name: string }>) {} }
    export class Plans { register(plan: 'free' | 'paid') {} }
    export class Pairs { register(pair: [number, number]) {} }
    export class Generic { register<T extends Plans>(plan: T) {} }
    export class Hidden { private register() {} }
    export class Loose { register(services: any) {} }
    export class Narrow { register(services: Pick<ServiceCollection, 'addValue'>) {} }`,
  'stores/stores.ts': `
    export interface Store {}
    export interface Flushable {}
    export class SqlStore implements Store {}
    export class CachedStore implements Store, Flushable { constructor(readonly inner: Store) {} }`,
});
const assignableTo = async (folder, base) => {
  const chain = app
    .start()
    .from(folder)
    .addClasses((c) => c.assignableTo(base));
  return chain.optional().classes();
};

it('a base class is told by identity, and no file is imported for a name that looks like its own', async () => {
  const [{ ApiV1, First }, { ApiV3, Db }] = [await app.load('api/one.ts'), await app.load('outside.ts')];
  expect(await assignableTo('api', ApiV1)).toEqual([First]);
  expect([await assignableTo('api', ApiV3), await assignableTo('api', Db)]).toEqual([[], []]);
  expect(globalThis.imported).toBeUndefined();
});

it('a base class that a minifier renamed is still recognised', async () => {
  const { Minified, Derived } = await app.load('built/base.js');
  expect(await assignableTo('built', Minified)).toEqual([Derived]);
});

it('register() makes a module only where its parameter can be the collection', async () => {
  const { modules } = await app.start().from('modules').addModules().into(new ServiceCollection());
  expect(modules.map(({ name }) => name)).toEqual(['Loose', 'Narrow']);
});

it('a decorator that a rule also registers is one object, not a second one around the first', async () => {
  const chain = app.start().from('stores').addClasses().asSelfWithInterfaces().withSingletonLifetime();
  const provider = (await filled(chain.addDecorators())).build({ onWarning: 'throw' });
  const store = provider.get(contract('Store'));
  expect(store.inner.constructor.name).toBe('SqlStore');
  for (const name of ['Flushable', 'CachedStore']) expect(provider.get(contract(name))).toBe(store);
});
