import { ServiceProvider, all, token } from 'scanwire';
import { beforeEach, describe, expect, it } from 'vitest';
import { rejectionOf, thrownBy } from '../support/errors.js';
import { collection, disposableNamed, idle } from './stand-ins.js';

const log = [];
beforeEach(() => void log.splice(0));
const Thing = token('Thing');
const [Single, PerScope, Fresh] = ['Single', 'PerScope', 'Fresh'].map((name) => disposableNamed(log, name));
const services = () => collection().addSingleton(Single).addScoped(PerScope).addTransient(Fresh);

async function useAndDispose(registered, ...wanted) {
  const provider = registered.build();
  const scope = provider.createScope();
  for (const service of wanted) scope.getAll(service);
  await scope.dispose();
  log.push('|');
  await provider.dispose();
  return log.join(' ');
}

describe('disposal', () => {
  it('ends what a scope created with the scope, and its singletons with the root', async () => {
    expect(await useAndDispose(services(), Fresh, Single, PerScope, Fresh)).toBe(
      'Fresh PerScope Fresh | Single',
    );
  });

  it('ends the transients resolved from the root, and those a singleton holds, with the root', async () => {
    const Holder = disposableNamed(log, 'Holder', Fresh);
    const provider = services().addSingleton(Holder).build();
    const scope = provider.createScope();
    scope.get(Holder);
    provider.get(Fresh);
    await scope.dispose();
    expect(log).toEqual([]);
    await provider[Symbol.asyncDispose]();
    expect(log).toEqual(['Fresh', 'Holder', 'Fresh']);
  });

  it('leaves the outer scope untouched when an inner one ends', async () => {
    const outer = services().build().createScope();
    const kept = outer.get(PerScope);
    await outer.createScope().dispose();
    expect(log).toEqual([]);
    expect(outer.get(PerScope)).toBe(kept);
  });

  it("ends a factory's result, but no value or scope input, even when a factory passes it on", async () => {
    const provider = collection()
      .addValue(Single, new Single())
      .addScopeInput(PerScope)
      .addFactory(Thing, (from) => from.get(Single), { lifetime: 'singleton' })
      .addFactory(Thing, (from) => from.get(PerScope))
      .addFactory(Thing, () => new Fresh(), { lifetime: 'singleton' })
      .build();
    const scope = provider.createScope().provide(PerScope, new PerScope());
    scope.getAll(Thing);
    await scope.dispose();
    await provider.dispose();
    expect(log).toEqual(['Fresh']);
  });

  it('ends an object once, and with its own owner, however many factories and decorators pass it on', async () => {
    const aliased = services()
      .addFactory(Thing, (from) => from.get(Single))
      .addFactory(Thing, (from) => from.get(PerScope))
      .decorate(Thing, (inner) => inner);
    expect(await useAndDispose(aliased, Thing, Thing)).toBe('PerScope | Single');
  });

  it('goes from newest to oldest: a consumer first, and list items last to first', async () => {
    const Consumer = disposableNamed(log, 'Consumer', PerScope, all(Thing));
    const listed = services().addTransient(Consumer);
    listed
      .addTransient(Thing, disposableNamed(log, 'First'))
      .addScoped(Thing, disposableNamed(log, 'Second'));
    expect(await useAndDispose(listed, Consumer)).toBe('Consumer Second First PerScope |');
  });

  it('completes when a service is, or disposes, its own provider', async () => {
    class Closer {
      static inject = [ServiceProvider];
      constructor(readonly provider) {}
      async dispose() {
        await this.provider.dispose();
        log.push('Closer');
      }
    }
    const looped = collection()
      .addScoped(Closer)
      .addSingleton(Closer)
      .addFactory(Thing, (from) => from);
    expect(await useAndDispose(looped, Closer, Thing)).toBe('Closer | Closer');
  });

  it('does nothing the second time', async () => {
    const provider = services().build();
    const scope = provider.createScope();
    scope.get(PerScope);
    scope.get(Single);
    for (const each of [scope, scope, provider, provider]) await each.dispose();
    expect(log).toEqual(['PerScope', 'Single']);
  });

  it('refuses every lookup on an ended scope, while the root carries on', async () => {
    const provider = services().build();
    const scope = provider.createScope();
    scope.get(Single);
    await scope.dispose();
    for (const call of ['get', 'tryGet', 'getAll', 'getAsync', 'getAllAsync', 'create']) {
      await expect(async () => scope[call](Single)).rejects.toMatchObject({
        code: 'disposed',
        message: 'This scope has been disposed, and resolves nothing more.',
      });
    }
    expect(provider.createScope().get(PerScope)).toBeInstanceOf(PerScope);
  });

  it('refuses lookups, new scopes and lookups in open scopes once the root has ended', async () => {
    const provider = services().build();
    const scope = provider.createScope();
    scope.get(PerScope);
    await provider.dispose();
    for (const work of [() => provider.get(Single), () => provider.createScope(), () => scope.get(PerScope)])
      expect(thrownBy(work).message).toBe('The provider has been disposed, and resolves nothing more.');
    await scope.dispose();
    expect(log).toEqual(['PerScope']);
  });

  it('calls one method: Symbol.asyncDispose, else Symbol.dispose, else dispose', async () => {
    class Plain {
      dispose() {
        log.push('plain');
      }
    }
    class Sync extends Plain {
      [Symbol.dispose] = () => void log.push('sync');
    }
    class Async extends Sync {
      [Symbol.asyncDispose] = async () => void log.push('async');
    }
    class Flagged {
      dispose = true;
    }
    const mixed = collection();
    for (const type of [Plain, Sync, Async, Flagged]) mixed.addScoped(Thing, type);
    expect(await useAndDispose(mixed, Thing)).toBe('async sync plain |');
  });

  it("lets a repository's async clean-up finish before its database closes", async () => {
    class Database {
      async dispose() {
        log.push('closing');
        await idle();
        log.push('closed');
      }
    }
    class Repository {
      static inject = [Database];
      async [Symbol.asyncDispose]() {
        log.push('flushing');
        await idle();
        log.push('flushed');
      }
    }
    const both = collection().addScoped(Repository).addScoped(Database);
    expect(await useAndDispose(both, Repository)).toBe('flushing flushed closing closed |');
  });

  it('goes on past failures, and reports them all', async () => {
    const [early, late] = [new Error('stuck'), 'a text'];
    class Throws {
      dispose() {
        throw early;
      }
    }
    class Rejects {
      dispose = () => Promise.reject(late);
    }
    const scope = services().addScoped(Throws).addScoped(Rejects).build().createScope();
    for (const type of [PerScope, Rejects, Fresh, Throws]) scope.get(type);
    const error = await rejectionOf(scope.dispose());
    expect(log).toEqual(['Fresh', 'PerScope']);
    expect(error.code).toBe('dispose-failed');
    expect(error.problems.map((problem) => problem.cause)).toEqual([early, late]);
    expect(error.message).toBe(
      '2 services failed to dispose; all others were disposed.\n\n' +
        'Disposing Throws failed: stuck\n\nDisposing Rejects failed: "a text"',
    );
  });

  it('ends the dependencies that were made for a constructor that threw', async () => {
    class Broken {
      static inject = [PerScope, Fresh];
      constructor() {
        throw new Error('broken');
      }
    }
    const scope = services().addScoped(Broken).build().createScope();
    expect(() => scope.get(Broken)).toThrow('broken');
    await scope.dispose();
    expect(log).toEqual(['Fresh', 'PerScope']);
  });
});
