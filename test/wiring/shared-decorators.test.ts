import { ServiceCollection, contract } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { classNamed, namesOf, problemsOf } from '../container/stand-ins.js';
import { onDisk } from '../scan/support.js';
import { thrownBy } from '../support/errors.js';

const { start, load } = onDisk({
  'types.ts': 'export interface Store {} export interface Flushable {}',
  'cached.ts': `import type { Flushable, Store } from './types.js';
    export class CachedStore implements Store, Flushable { constructor(readonly inner: Store, readonly size = 1) {} }`,
  'sql.ts': `import type { Store } from './types.js'; export class SqlStore implements Store {}`,
  'file.ts': `import type { Store } from './types.js'; export class FileStore implements Store {}`,
  'generic.ts': `export interface Handler<T> {} export interface Timer<T> {} export class A {} export class B {}
    export class AHandler implements Handler<A> {} export class AnyHandler<T> implements Handler<T> {}
    export class Timed<T> implements Handler<T>, Timer<T> { constructor(readonly inner: Handler<T>) {} }`,
});
const [Store, Flushable] = [contract('Store'), contract('Flushable')];
const rule = (...files) => start().from(files).addClasses().asSelfWithInterfaces().withScopedLifetime();

async function filled(chain) {
  const services = new ServiceCollection();
  await chain.into(services);
  return services;
}

describe('a decorator that a rule also registers', () => {
  it('is the same instance as itself and under its second interface, whoever applies it', async () => {
    const { CachedStore } = await load('cached.ts');
    const byRule = await filled(rule('cached.ts', 'sql.ts').addDecorators());
    const byHand = (await filled(rule('cached.ts', 'sql.ts'))).decorate(Store, CachedStore);
    for (const services of [byRule, byHand]) {
      const scope = services.build({ onWarning: 'throw' }).createScope();
      const store = scope.get(Store);
      expect(namesOf([store, store.inner])).toEqual(['CachedStore', 'SqlStore']);
      for (const each of [scope.get(Flushable), scope.get(CachedStore), ...scope.getAll(Flushable)])
        expect(each).toBe(store);
    }
  });

  it("gets that rule's arguments", async () => {
    const services = await filled(rule('cached.ts', 'sql.ts').withArguments({ size: 9 }).addDecorators());
    expect(services.build().createScope().get(Store).size).toBe(9);
  });

  it('around several objects gives a list all of them, and is an error only when taken singly', async () => {
    const services = await filled(rule('cached.ts', 'file.ts', 'sql.ts').addDecorators());
    const scope = services.build({ onWarning: 'throw' }).createScope();
    expect(scope.getAll(Flushable).map((each) => scope.getAll(Store).indexOf(each))).toEqual([0, 1]);

    const error = thrownBy(() => scope.get(Flushable));
    expect(error.code).toBe('ambiguous-service');
    expect(error.message).toMatch(/CachedStore[^]*wraps several objects[^]*FileStore[^]*SqlStore/);
    const Flusher = classNamed('Flusher', Flushable);
    expect(problemsOf(services.addScoped(Flusher))).toMatchObject([
      { code: 'ambiguous-service', class: Flusher },
    ]);
  });

  it('is the same instance for each member of a generic family', async () => {
    const { A, B } = await load('generic.ts');
    const chain = start()
      .from('generic.ts')
      .addClasses()
      .asImplementedInterfaces()
      .withSingletonLifetime()
      .addDecorators();
    const provider = (await filled(chain)).build();
    expect(provider.get(contract('Timer').of(B))).toBe(provider.get(contract('Handler').of(B)));
    expect(
      provider
        .getAll(contract('Timer').of(A))
        .map((each) => provider.getAll(contract('Handler').of(A)).indexOf(each)),
    ).toEqual([0, 1]);
  });
});
