import { all, lazy, token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { rejectionOf, thrownBy } from '../support/errors.js';
import { classNamed, collection, disposableNamed } from './stand-ins.js';

describe('the option dispose', () => {
  const [Pool, Alias] = [token('Pool'), token('Alias')];

  it('as false leaves a borrowed object alone, also where a factory or decorator passes it on', async () => {
    const log = [];
    const provider = collection()
      .addTransient(Pool, disposableNamed(log, 'Borrowed'), { dispose: false })
      .decorate(Pool, (inner) => inner)
      .addFactory(Alias, (from) => from.get(Pool))
      .build();
    provider.get(Alias);
    await provider.dispose();
    expect(log).toEqual([]);
  });

  it("as a function is awaited in its turn, in place of the object's own clean-up", async () => {
    const log = [];
    const First = disposableNamed(log, 'First');
    const Own = disposableNamed(log, 'Own', First);
    const Last = disposableNamed(log, 'Last', Own, Pool);
    const end = async (made) => log.push(await `end ${made.constructor.name}`);
    const scope = collection()
      .addScoped(First)
      .addScoped(Own, { dispose: end })
      .addFactory(Pool, () => 0, { dispose: end })
      .addFactory(Alias, () => undefined, { dispose: end })
      .addScoped(Last)
      .build()
      .createScope();
    scope.get(Last);
    scope.tryGet(Alias);
    await scope.dispose();
    expect(log).toEqual(['Last', 'end Number', 'end Own', 'First']);
  });

  it('that throws is reported with its instance', async () => {
    const Broken = classNamed('Broken');
    const provider = collection()
      .addSingleton(Broken, { dispose: () => Promise.reject(new Error('busy')) })
      .build();
    const instance = provider.get(Broken);
    const [problem] = (await rejectionOf(provider.dispose())).problems;
    expect(problem.message).toBe('Disposing Broken failed: busy');
    expect(problem.instance).toBe(instance);
  });

  it.each([true, 'end', null])('refuses %s', (dispose) => {
    expect(thrownBy(() => collection().addFactory(Pool, () => 1, { dispose })).code).toBe('invalid-argument');
  });
});

describe("a factory's third argument", () => {
  const Logger = token('Logger');
  const nameIt = (_, __, consumer) => consumer?.name ?? 'nobody';

  it('is the class that a transient is made for, however that takes it', () => {
    const Orders = classNamed('Orders', Logger, all(Logger), lazy(Logger));
    const provider = collection().addFactory(Logger, nameIt).addTransient(Orders).build();
    const [direct, list, later] = provider.get(Orders).args;
    expect([direct, list, later.value]).toEqual(['Orders', ['Orders'], 'Orders']);
    expect(provider.create(classNamed('Report', Logger)).args).toEqual(['Report']);
    expect([provider.get(Logger), provider.getAll(Logger)]).toEqual(['nobody', ['nobody']]);
  });

  it('reaches through decorators, and an async factory', async () => {
    const Orders = classNamed('Orders', Logger);
    const provider = collection()
      .addAsyncFactory(Logger, async (...given) => nameIt(...given))
      .decorate(Logger, classNamed('Quiet', Logger))
      .addTransient(Orders)
      .build();
    expect((await provider.getAsync(Orders)).args[0].args).toEqual(['Orders']);
  });

  it('is undefined for a result that consumers share', () => {
    const Orders = classNamed('Orders', Logger);
    const services = collection().addFactory(Logger, nameIt, { lifetime: 'singleton' }).addTransient(Orders);
    expect(services.build().get(Orders).args).toEqual(['nobody']);
  });
});

it('refuses an instance in the place of options, even one with no fields', () => {
  class Mailer {}
  class FakeMailer {}
  expect(thrownBy(() => collection().addSingleton(Mailer, new FakeMailer())).message).toContain('FakeMailer');
});
