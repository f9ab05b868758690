import { ServiceCollection, all, scan, scoped, service, singleton, token, use } from 'scanwire';
import { describe, expect, it, vi } from 'vitest';
import { disposableNamed, namesOf, problemsOf } from '../container/stand-ins.js';
import { rejectionOf, thrownBy } from '../support/errors.js';
import { classWith, filled, reasonsOf, rowsOf } from './support.js';

const [S, T] = [token('S'), token('T')];
const Both = classWith('Both', { implements: [S, T] });
const One = classWith('One', { implements: [S] });
const Bare = classWith('Bare');
const of = (...classes) => scan().fromClasses(...classes);
const marked = (...marks) => classWith('M', { implements: [S, T], service: marks });

describe('registering as', () => {
  it.each([
    ['itself', of(Both, Bare).asSelf(), ['Both=Both', 'Bare=Bare']],
    ['a service, on trust', of(One, Bare).as(T), ['T=One', 'T=Bare']],
    ['what a function gives', of(Both, Bare).as((info) => info.assignableTo), ['S=Both', 'T=Both']],
    ['a class', of(One).as(Bare), ['Bare=One']],
    ['its interfaces', of(Both, Bare).asImplementedInterfaces(), ['S=Both', 'T=Both']],
    [
      'all its interfaces, whichever the filter named',
      of(Both)
        .addClasses((c) => c.assignableTo(S))
        .asImplementedInterfaces(),
      ['S=Both', 'T=Both'],
    ],
    ['the interfaces that pass', of(Both).asImplementedInterfaces((type) => type.name === 'T'), ['T=Both']],
    ['itself with interfaces', of(One, Bare).asSelfWithInterfaces(), ['One=One', 'S=One', 'Bare=Bare']],
    ['itself whatever the test says', of(Both).asSelfWithInterfaces(() => false), ['Both=Both']],
    [
      'two selectors with one lifetime',
      of(One).asSelf().as(T).withScopedLifetime(),
      ['One=One scoped', 'T=One scoped'],
    ],
  ])('%s', async (_what, chain, expected) => expect(await rowsOf(chain)).toEqual(expected));

  it('its interfaces includes those of a base class, but not the concrete base itself', async () => {
    class Child extends One {
      static implements = [T];
    }
    expect(await rowsOf(of(Child).asImplementedInterfaces())).toEqual(['T=Child', 'S=Child']);
  });

  it('its interfaces includes a base class that static implements names', async () => {
    class Port {}
    class Adapter extends Port {
      static implements = [Port];
    }
    expect(await rowsOf(of(Adapter).asImplementedInterfaces())).toEqual(['Port=Adapter']);
  });

  it('a matching interface takes IFoo or FooInterface, from any folder', async () => {
    const [IFoo, BarInterface] = [token('IFoo'), token('BarInterface')];
    const foo = () => ({ Foo: classWith('Foo', { implements: [S, IFoo] }) });
    const map = {
      'a/foo.js': foo(),
      'b/foo.js': foo(),
      'c.js': { Bar: classWith('Bar', { implements: [IFoo, BarInterface] }), One },
    };
    const chain = scan().fromModules(map).addClasses().asMatchingInterface();
    expect(await rowsOf(chain)).toEqual(['IFoo=Foo', 'IFoo=Foo', 'BarInterface=Bar']);
    expect(await reasonsOf(chain)).toEqual(['One: it implements no interface named after it']);
  });

  it.each([
    ['singleton', 1],
    ['scoped', 2],
    ['transient', 6],
  ])('several services puts one %s instance behind them all', async (lifetime, instances) => {
    const chain = of(Both)
      .asSelfWithInterfaces((type) => type === S)
      .withLifetime(lifetime);
    const provider = (await filled(chain.addClasses().as(T).withKey('k').withLifetime(lifetime))).build();
    const ask = (scope) => [scope.get(Both), scope.get(S), scope.get(T, 'k')];
    expect(new Set([provider.createScope(), provider.createScope()].flatMap(ask)).size).toBe(instances);
    expect(provider.has(T)).toBe(false);
  });

  it('several services disposes and decorates the shared instance once', async () => {
    const log = [];
    const Pool = disposableNamed(log, 'Pool');
    const services = await filled(of(Pool).as(S, T).withSingletonLifetime());
    const provider = services.decorate(S, (inner) => ({ inner })).build();
    expect(provider.get(S).inner).toBe(provider.get(T));
    await provider.dispose();
    expect(log).toEqual(['Pool']);
  });
});

describe("a rule's settings", () => {
  it('ask a lifetime function once per class, for all its services', async () => {
    const choose = vi.fn((type) => (type === Both ? 'singleton' : 'scoped'));
    const chain = of(Both, One).asImplementedInterfaces().withLifetime(choose);
    expect(await rowsOf(chain)).toEqual(['S=Both singleton', 'T=Both singleton', 'S=One scoped']);
    expect(choose).toHaveBeenCalledTimes(2);
  });

  it('let the last lifetime call win', async () => {
    expect(await rowsOf(of(One).withScopedLifetime().withTransientLifetime())).toEqual(['One=One']);
  });

  it.each(['k', 0, '', '__proto__'])('put the key %j on every registration', async (key) => {
    expect(await rowsOf(of(One).asSelfWithInterfaces().withKey(key))).toEqual([
      `One=One#${key}`,
      `S=One#${key}`,
    ]);
  });

  it('give each class the key that a function chooses, or none for null', async () => {
    const chain = of(One, Bare)
      .as(S)
      .withKey((type) => (type === One ? 'one' : null));
    const provider = (await filled(chain)).build();
    expect(namesOf([provider.get(S, 'one'), provider.get(S)])).toEqual(['One', 'Bare']);
  });

  it('give each class the arguments that it has parameters for, and refuse one that none has', async () => {
    class Hasher {
      constructor(
        readonly rounds,
        readonly store,
      ) {}
    }
    const chain = of(Hasher, Bare)
      .withArguments({ rounds: 12 })
      .withArguments({ store: use(Bare) });
    expect((await filled(chain)).build().get(Hasher)).toMatchObject({ rounds: 12, store: expect.any(Bare) });
    expect(await rejectionOf(filled(chain.withArguments({ salt: 1 })))).toMatchObject({
      code: 'unknown-argument',
      message: 'Rule 1 was given the argument "salt", but none of its classes has a parameter of that name.',
    });
  });

  it('make singletons eager, by rule or by mark, and no other lifetime', async () => {
    const made = [];
    class Early {
      at = made.push(this);
    }
    class Marked extends Early {
      static service = { lifetime: 'singleton', eager: true };
    }
    await (await filled(of(Early).as(S, T).withSingletonLifetime().eager().fromClasses(Marked))).buildAsync();
    expect(namesOf(made)).toEqual(['Early', 'Marked']);
    expect((await rejectionOf(filled(of(Early).eager()))).message).toBe(
      'Early is transient, but only a singleton can be eager.',
    );
  });
});

describe('marks', () => {
  it.each([
    ['only a service', [{ as: S }], ['S=M']],
    ['no service', [{ lifetime: 'scoped' }], ['M=M scoped', 'S=M scoped', 'T=M scoped']],
    ['a list of services', [{ as: [T, S] }], ['T=M', 'S=M']],
    [
      'a lifetime each',
      [{ as: S, lifetime: 'singleton' }, { as: T, lifetime: 'scoped' }, { as: Bare }],
      ['S=M singleton', 'T=M scoped', 'Bare=M'],
    ],
    ['a null key', [{ as: S, key: null }], ['S=M']],
    [
      'one service under two keys',
      [
        { as: S, key: 'a', lifetime: 'scoped' },
        { as: S, key: 0 },
      ],
      ['S=M#a scoped', 'S=M#0'],
    ],
    [
      'a key each',
      [
        { as: S, key: 'a' },
        { as: T, key: 'b' },
      ],
      ['S=M#a', 'T=M#b'],
    ],
  ])('that name %s are followed by asMarked, which skips the unmarked', async (_what, marks, expected) => {
    expect(await rowsOf(of(marked(...marks), One).asMarked())).toEqual(expected);
  });

  it("give way to the rule's key", async () => {
    expect(
      await rowsOf(
        of(marked({ as: S, key: 'own' }))
          .asMarked()
          .withKey('rule'),
      ),
    ).toEqual(['S=M#rule']);
  });

  it('keep the exact value of a key', async () => {
    const provider = (await filled(of(marked({ as: S, key: 1 })).asMarked())).build();
    expect(provider.has(S, 1)).toBe(true);
    expect(thrownBy(() => provider.get(S, '1')).code).toBe('missing-service');
  });

  it('that repeat a service and key are refused however they are spelt, unless the filter rejects the class', async () => {
    const Twice = marked({ as: [S], key: null, lifetime: 'scoped' });
    service({ as: S })(Twice);
    expect(await rejectionOf(filled(of(Twice).asMarked()))).toMatchObject({
      code: 'invalid-mark',
      class: Twice,
      message: 'M is marked twice as S.\n  Remove one mark, or give them different keys.',
    });
    expect(
      await rowsOf(
        of(Twice, One)
          .addClasses((c) => c.named('One'))
          .asMarked()
          .optional(),
      ),
    ).toEqual([]);
  });

  it("beat the rule's lifetime, but not in a subclass", async () => {
    const Base = classWith('Base', { implements: [S] });
    singleton()(Base);
    class Child extends Base {}
    const chain = of(Base, Child, marked({ lifetime: 'transient' }))
      .as(S)
      .withScopedLifetime();
    expect(await rowsOf(chain)).toEqual(['S=Base singleton', 'S=Child scoped', 'S=M']);
  });

  it('are not inherited from static service either', async () => {
    class Child extends marked({ key: 'k', lifetime: 'singleton' }) {}
    expect(await rowsOf(of(Child))).toEqual(['Child=Child']);
    expect(await reasonsOf(of(Child).asMarked().optional())).toEqual([
      'Child: it has no @service() or lifetime mark',
    ]);
  });

  it('of a lifetime alone register the class and its interfaces', async () => {
    const Unit = classWith('Unit', { implements: [S] });
    scoped()(Unit);
    expect(await rowsOf(of(Unit).asMarked())).toEqual(['Unit=Unit scoped', 'S=Unit scoped']);
  });

  it.each([
    { service: { lifetime: 'request' } },
    { service: { lifeTime: 'scoped' } },
    { implements: S },
    { implements: [undefined] },
    { inject: S },
  ])('as bad statics are refused, naming the class (%#)', async (statics) => {
    const error = await rejectionOf(filled(of(classWith('Bad', statics)).asSelfWithInterfaces()));
    expect(error.message).toContain(`Bad.${Object.keys(statics)[0]}`);
  });
});

describe('several classes from one scan for one service', () => {
  const User = classWith('User', { inject: [S] });

  it('are no error while nobody asks for just one', async () => {
    const provider = (await filled(of(Both, One).as(S))).build();
    expect(namesOf(provider.getAll(S))).toEqual(['Both', 'One']);
    expect(thrownBy(() => provider.tryGet(S)).code).toBe('ambiguous-service');
  });

  it('are listed when a class asks for one', async () => {
    const services = await filled(
      scan().fromModules({ 'a.js': { Both }, 'b.js': { One } }).addClasses().as(S),
    );
    const [problem] = problemsOf(services.addTransient(User));
    expect(problem).toMatchObject({ code: 'ambiguous-service', service: S, candidates: [Both, One] });
    expect(problem.message).toContain(
      'but 2 registrations compete for S:\n  Both (a.js)\n  One (b.js)\n  Choose one with prefer(), a primary mark',
    );
  });

  it('give way to the only primary one', async () => {
    const primary = () => marked({ primary: true });
    expect(namesOf([(await filled(of(primary(), One).as(S))).build().get(S)])).toEqual(['M']);
    const two = (await filled(of(primary(), primary(), One).as(S))).build();
    expect(thrownBy(() => two.get(S)).candidates).toHaveLength(2);
  });

  it('give way to a later registration by hand', async () => {
    const services = await filled(of(Both, marked({ primary: true })).as(S));
    expect(services.clone().addValue(S, 'mine').build().get(S)).toBe('mine');
  });

  it('are not ambiguous beside a composite, which gets the others', async () => {
    const Fanout = classWith('Fanout', { implements: [S], inject: [all(S)] });
    const provider = (
      await filled(of(Both, Fanout, One).asSelfWithInterfaces().withSingletonLifetime())
    ).build();
    expect(provider.get(S)).toBe(provider.get(Fanout));
    expect(namesOf(provider.get(S).args[0])).toEqual(['Both', 'One']);
    expect(namesOf(provider.getAll(S))).toEqual(['Both', 'One']);
  });
});

describe('onDuplicate', () => {
  const held = () =>
    new ServiceCollection().addTransient(S, Bare).addTransient(T, One).addTransient(S, Bare, { key: 'k' });

  it.each([
    ['append', ['S=Bare', 'T=One', 'S=Bare#k', 'S=Both', 'S=One']],
    ['skip', ['S=Bare', 'T=One', 'S=Bare#k']],
    ['replace', ['T=One', 'S=Bare#k', 'S=Both', 'S=One']],
    ['replace-class', ['S=Bare', 'S=Bare#k', 'S=Both', 'S=One']],
  ])('%s compares with what the target held', async (strategy, expected) => {
    expect(await rowsOf(of(Both, One).as(S).onDuplicate(strategy), held())).toEqual(expected);
  });

  it.each(['skip', 'replace', 'replace-class'])("%s never drops the scan's own classes", async (strategy) => {
    const chain = of(One).as(S).fromClasses(Both).asImplementedInterfaces().onDuplicate(strategy);
    expect(await rowsOf(chain)).toEqual(['S=One', 'S=Both', 'T=Both']);
  });

  it('throw fails the scan, but only for the same key', async () => {
    const chain = of(One).as(S).onDuplicate('throw');
    expect(await rejectionOf(filled(chain, held()))).toMatchObject({
      code: 'duplicate-registration',
      class: One,
    });
    expect(await rowsOf(chain.withKey('other'), held())).toContain('S=One#other');
  });

  it('governs the whole rule wherever it stands, marks included, and the last call wins', async () => {
    const M = marked({ as: S, onDuplicate: 'replace' });
    expect(await rowsOf(of(M).asMarked(), held())).toEqual(['T=One', 'S=Bare#k', 'S=M']);
    const chain = of(M).onDuplicate('throw').asMarked().onDuplicate('skip').as(T);
    expect(await reasonsOf(chain, held())).toEqual([
      'M: S was already registered',
      'M: T was already registered',
    ]);
  });

  it('as a function is given the collection and each proposal, and decides alone', async () => {
    const services = held();
    const decide = vi.fn((target, registration) => {
      if (registration.class === One) target.remove(S).add({ ...registration, lifetime: 'scoped' });
    });
    expect(await rowsOf(of(Both, One).as(S).onDuplicate(decide), services)).toEqual([
      'T=One',
      'S=Bare#k',
      'S=One scoped',
    ]);
    expect(decide.mock.calls.map(([target, { service }]) => [target === services, service])).toEqual([
      [true, S],
      [true, S],
    ]);
  });
});
