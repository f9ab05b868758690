import { ServiceCollection, scan, token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { rejectionOf } from '../support/errors.js';
import { classWith, filled, reasonsOf, rowsOf } from './support.js';

const [Store, Other] = [token('Store'), token('Other')];
const Sql = classWith('Sql', { implements: [Store] });
const decorator = (name, service?) => classWith(name, { implements: [Store], inject: [Store], service });
const [Cached, Logged] = [decorator('Cached'), decorator('Logged')];
const layers = (store) => [store.constructor.name, ...store.args.flatMap(layers)];
const resolved = async (chain, services?, key?) =>
  layers((await filled(chain, services)).build().createScope().get(Store, key)).join(' ');
const registering = (...classes) =>
  scan(undefined, { profiles: [] })
    .fromClasses(...classes)
    .asImplementedInterfaces();

describe('a class that implements and takes a service', () => {
  it('is never registered as that service, and the report says how to apply it', async () => {
    expect(await rowsOf(registering(Sql, Cached))).toEqual(['Store=Sql']);
    expect(await rowsOf(scan().fromClasses(Sql, Cached).as(Store))).toEqual(['Store=Sql']);
    expect(await reasonsOf(registering(Sql, Cached))).toEqual([
      'Cached: it takes the Store that it implements, so it is a decorator: apply it with decorate() or addDecorators()',
    ]);
  });

  it('is still registered as its other interfaces', async () => {
    const Mixed = classWith('Mixed', { implements: [Store, Other], inject: [Store] });
    expect(await rowsOf(registering(Sql, Mixed))).toEqual(['Store=Sql', 'Other=Mixed']);
  });
});

describe('addDecorators', () => {
  it('applies its classes in order, the last outermost', async () => {
    expect(await resolved(registering(Cached, Sql, Logged).addDecorators())).toBe('Logged Cached Sql');
    const Last = decorator('Last', { order: 1 });
    expect(await resolved(registering(Last, Sql, Logged).addDecorators())).toBe('Last Logged Sql');
  });

  it('wraps what a later rule registers, and what the target held', async () => {
    const chain = scan().fromClasses(Cached).addDecorators();
    expect(await resolved(chain.fromClasses(Sql).as(Store))).toBe('Cached Sql');
    expect(await resolved(chain, new ServiceCollection().addValue(Store, new Sql()))).toBe('Cached Sql');
  });

  it('adds no second layer when it is run again', async () => {
    const chain = registering(Sql, Cached).addDecorators().addDecorators();
    expect(await resolved(chain, await filled(chain))).toBe('Cached Sql');
  });

  it('follows keys and conditions', async () => {
    const keyed = registering(Sql).withKey('k').fromClasses(Cached).addDecorators().withKey('k');
    expect(await resolved(keyed, undefined, 'k')).toBe('Cached Sql');
    const DevOnly = decorator('DevOnly', { when: { profile: 'dev' } });
    expect(await resolved(registering(Sql, DevOnly, Logged).addDecorators())).toBe('Logged Sql');
    expect(await resolved(registering(Sql, Logged).addDecorators().when({ present: Other }))).toBe('Sql');
  });

  it('gives its classes named arguments', async () => {
    class Retrying {
      static implements = [Store];
      static inject = [Store];
      constructor(
        readonly inner,
        readonly times,
      ) {}
    }
    const chain = registering(Sql).fromClasses(Retrying).addDecorators().withArguments({ times: 3 });
    expect((await filled(chain)).build().get(Store)).toMatchObject({ inner: expect.any(Sql), times: 3 });
  });

  it('may live shorter than what it wraps, and not longer', async () => {
    const chain = registering(Sql, Cached).withScopedLifetime().addDecorators();
    const scope = (await filled(chain.withTransientLifetime())).build().createScope();
    expect(scope.get(Store)).not.toBe(scope.get(Store));
    expect(scope.get(Store).args[0]).toBe(scope.get(Store).args[0]);
    expect((await rejectionOf(filled(chain.withSingletonLifetime()))).code).toBe('decorator-lifetime');
  });

  it('fails when there is nothing to wrap, unless it is optional', async () => {
    const chain = scan().fromClasses(Cached).addDecorators();
    expect(await rejectionOf(filled(chain))).toMatchObject({
      code: 'nothing-to-decorate',
      message:
        'Cached has nothing to decorate: nothing is registered as Store.\n' +
        '  Register it before or in this scan, narrow rule 1, or add .optional().',
    });
    expect(await reasonsOf(chain.optional())).toEqual(['Cached: nothing is registered as Store']);
  });

  it('fails when its sources hold no decorator', async () => {
    expect((await rejectionOf(filled(registering(Sql).addDecorators()))).message).toContain(
      'Sql: it is no decorator',
    );
  });
});
