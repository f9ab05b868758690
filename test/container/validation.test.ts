import { ServiceProvider, all, keyed, lazy, token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { thrownBy } from '../support/errors.js';
import { classNamed, collection, problemsOf, unvalidated } from './stand-ins.js';

const [A, B, Missing] = ['A', 'B', 'Missing'].map((name) => token(name));
const Session = classNamed('Session');
const Helper = classNamed('Helper', Session);

describe('a cycle', () => {
  const looped = () =>
    collection().addTransient(A, classNamed('First', B)).addTransient(B, classNamed('Second', A));

  it('is shown up to the repeated service, with each class that differs from its service', () => {
    const path = ['A (First)', 'B (Second)', 'A (First)'];
    expect(thrownBy(() => unvalidated(looped()).get(A))).toMatchObject({
      code: 'cycle',
      path,
      message:
        'First depends on itself: A (First) → B (Second) → A (First)\n' +
        '  Break the cycle by taking one of these as Lazy<T> or () => T.',
    });
    expect(problemsOf(looped())).toMatchObject([{ code: 'cycle', path }]);
  });

  it('can be a single class', () => {
    const Selfish = classNamed('Selfish');
    Selfish.inject = [Selfish];
    expect(problemsOf(collection().addScoped(Selfish))).toMatchObject([{ path: ['Selfish', 'Selfish'] }]);
  });

  it('starts at what was requested, whatever was requested before', () => {
    const Outside = classNamed('Outside', B);
    const provider = unvalidated(looped().addTransient(Outside));
    const pathOf = (work) =>
      thrownBy(work)
        .path.map((step) => step.split(' ')[0])
        .join(' ');
    expect(pathOf(() => provider.get(Outside))).toBe('Outside B A B');
    expect(pathOf(() => provider.getAll(B))).toBe('B A B');
    expect(pathOf(() => provider.get(A))).toBe('A B A');
  });

  it('is not a service that is needed twice', () => {
    const Top = classNamed('Top', Helper, Helper, Session);
    const provider = collection().addTransient(Session).addTransient(Helper).addTransient(Top).build();
    expect(provider.get(Top).args).toHaveLength(3);
  });

  it('is broken by a lazy link', () => {
    const Child = classNamed(
      'Child',
      lazy(() => Parent),
    );
    const Parent = classNamed('Parent', Child);
    const parent = collection().addSingleton(Parent).addSingleton(Child).build().get(Parent);
    expect(parent.args[0].args[0].value).toBe(parent);
  });

  it.each(['singleton', 'scoped', 'transient'])(
    'through a %s factory is an error at each lookup',
    (lifetime) => {
      const User = classNamed('User', A);
      const services = collection().addFactory(A, (from) => from.get(User), { lifetime });
      const scope = services.addTransient(User).build().createScope();
      for (let attempt = 0; attempt < 2; attempt++)
        expect(thrownBy(() => scope.get(User))).toMatchObject({ code: 'cycle', path: ['User', 'A', 'User'] });
    },
  );

  it('through a constructor that uses its lazy link at once is an error', () => {
    class Impatient {
      static inject = [lazy(A)];
      constructor(a) {
        void a.value;
      }
    }
    const provider = collection()
      .addTransient(Impatient)
      .addTransient(A, classNamed('Back', Impatient))
      .build();
    expect(thrownBy(() => provider.get(Impatient)).message).toContain('still being created');
  });
});

describe('scope validation', () => {
  const scoped = () => collection().addScoped(Session).addTransient(Helper);

  it('keeps a scoped service from the root, also after a scope has resolved it', () => {
    const provider = scoped().build();
    provider.createScope().get(Session);
    expect(thrownBy(() => provider.get(Session))).toMatchObject({
      code: 'scoped-from-root',
      message:
        'Session is scoped, so it cannot be resolved from the root provider.\n' +
        '  Resolve it from provider.createScope().',
    });
    expect(thrownBy(() => provider.tryGet(Helper)).message).toContain(
      'Helper needs Session, which is scoped',
    );
  });

  it.each([
    ['directly', Session, ['Cache', 'Session']],
    ['through a transient', Helper, ['Cache', 'Helper', 'Session']],
    ['through a list', all(Helper), ['Cache', 'Helper', 'Session']],
    ['lazily', lazy(Session), ['Cache', 'Session']],
    ['by a key chosen at run time', keyed(Session), ['Cache', 'Session']],
  ])('rejects a singleton that reaches a scoped service %s, with the chain', (_how, dependency, path) => {
    const Cache = classNamed('Cache', dependency);
    const services = scoped().addScoped(Session, { key: 'a' }).addSingleton(Cache);
    const facts = { code: 'captive-dependency', class: Cache, scoped: Session, path };
    expect(problemsOf(services)).toMatchObject([facts]);
    const error = thrownBy(() => unvalidated(services).createScope().get(Cache));
    expect(error).toMatchObject(facts);
    expect(error.message).toContain(
      `Cache is a singleton, but needs Session, which is scoped: ${path.join(' → ')}`,
    );
  });

  it.each(['addSingleton', 'addScoped'])('blames the nearest singleton beneath a class from %s', (add) => {
    const Near = classNamed('Near', Session);
    const Far = classNamed('Far', Near);
    const services = scoped()[add](Far).addSingleton(Near);
    expect(thrownBy(() => unvalidated(services).createScope().get(Far)).class).toBe(Near);
    expect(problemsOf(services)).toMatchObject([{ code: 'captive-dependency', class: Near }]);
  });

  it('finds the singleton in any order of registration, also after a valid consumer', () => {
    const adds = [
      (services) => services.addScoped(classNamed('Valid', Helper)),
      (services) => services.addScoped(Session).addTransient(Helper),
      (services) => services.addSingleton(classNamed('Cache', Helper)),
    ];
    for (const order of ['012', '021', '102', '120', '201', '210']) {
      const services = [...order].reduce((soFar, at) => adds[at](soFar), collection());
      expect(problemsOf(services)).toMatchObject([{ path: ['Cache', 'Helper', 'Session'] }]);
    }
  });

  it('keeps a scoped service from the factory of a singleton', () => {
    const services = scoped().addFactory(A, (from) => from.get(Session), { lifetime: 'singleton' });
    expect(thrownBy(() => services.build().createScope().get(A)).code).toBe('scoped-from-root');
  });

  it('allows a singleton the provider and plain transients, and a scoped service other scoped ones', () => {
    const Plain = classNamed('Plain');
    const Worker = classNamed('Worker', ServiceProvider, Plain);
    const services = collection()
      .addScoped(Session)
      .addScoped(Helper)
      .addTransient(Plain)
      .addSingleton(Worker);
    const [provider] = services.build().get(Worker).args;
    expect(provider.createScope().get(Helper).args[0]).toBeInstanceOf(Session);
  });

  it('judges a single lookup by its winner, and a list by every member', () => {
    const provider = collection().addScoped(A, Session).addSingleton(A, Session).addValue(B, 1).build();
    expect(provider.get(A)).toBeInstanceOf(Session);
    expect(thrownBy(() => provider.getAll(A)).code).toBe('scoped-from-root');
    expect(provider.getAll(B)).toEqual([1]);
    const reversed = collection().addSingleton(A, Session).addScoped(A, Session).build();
    expect(thrownBy(() => reversed.get(A)).code).toBe('scoped-from-root');
  });

  it('can be turned off, which makes the root a scope of its own', () => {
    const Cache = classNamed('Cache', Session);
    const provider = scoped().addSingleton(Cache).build({ validateScopes: false });
    expect(provider.createScope().get(Cache).args[0]).toBe(provider.get(Session));
    expect(provider.createScope().get(Session)).not.toBe(provider.get(Session));
  });
});

describe('build', () => {
  it('reports every kind of mistake together, in the order of the registrations', () => {
    const services = collection()
      .addSingleton(classNamed('Cache', Session))
      .addScoped(B, classNamed('Needy', Missing))
      .addTransient(A, classNamed('Looped', A))
      .addScoped(Session);
    const error = thrownBy(() => services.build());
    expect(error.code).toBe('invalid-wiring');
    expect(error.problems.map((each) => each.code)).toEqual([
      'captive-dependency',
      'missing-service',
      'cycle',
    ]);
    expect(error.message).toBe(
      ['The services cannot be built: 3 problems.', ...error.problems.map((each) => each.message)].join(
        '\n\n',
      ),
    );
  });

  it('gives the service, lifetime and class of a broken registration, even a shadowed one', () => {
    const Needy = classNamed('Needy', Missing);
    const [problem] = problemsOf(collection().addScoped(B, Needy).addValue(B, 1));
    expect(problem).toMatchObject({ class: Needy, lifetime: 'scoped', registration: { service: B } });
    expect(problem.message).toBe(
      'Needy needs Missing (parameter 1),\nbut nothing is registered as Missing.\n  Needy is registered as B (scoped).',
    );
  });

  it('reports a mistake once, however many services lead to it', () => {
    const services = collection()
      .addTransient(classNamed('One', Helper))
      .addTransient(classNamed('Two', Helper));
    expect(problemsOf(services.addTransient(Helper))).toMatchObject([{ path: ['One', 'Helper'] }]);
  });

  it('runs no constructor and no factory, so what a factory needs goes unchecked', () => {
    class Explodes {
      constructor() {
        expect.unreachable();
      }
    }
    const services = collection().addSingleton(Explodes);
    const provider = services.addFactory(A, (from) => from.get(Missing), { lifetime: 'singleton' }).build();
    expect(thrownBy(() => provider.get(A))).toMatchObject({ code: 'missing-service', service: Missing });
  });

  it('leaves the sound services usable when it is told not to validate', () => {
    const provider = unvalidated(collection().addTransient(Helper).addValue(A, 1));
    for (let attempt = 0; attempt < 2; attempt++)
      expect(thrownBy(() => provider.get(Helper)).code).toBe('missing-service');
    expect(provider.get(A)).toBe(1);
  });
});

describe('the hints for a missing service', () => {
  it('point to a namesake, such as a class that was loaded twice', () => {
    const provider = collection().addTransient(classNamed('Session')).addValue(token('A'), 1).build();
    expect(thrownBy(() => provider.get(Session)).message).toContain(
      'Another class of that name is registered',
    );
    expect(thrownBy(() => provider.get(A)).message).toContain('Another type or token of that name');
  });

  it('point to a class that is registered only as something else', () => {
    const provider = collection().addTransient(A, Session).build();
    expect(thrownBy(() => provider.get(Session)).message).toBe(
      'Nothing is registered as Session.\n  Session is registered only as A.',
    );
  });

  it('show the classes through which a failing factory was reached', () => {
    const Inner = classNamed('Inner', A);
    const Outer = classNamed('Outer', Inner);
    const services = collection().addFactory(A, (from) => from.get(Missing));
    const provider = services.addTransient(Inner).addTransient(Outer).build();
    expect(thrownBy(() => provider.get(Outer)).message).toContain('Needed through: Outer → Inner → A');
  });
});
