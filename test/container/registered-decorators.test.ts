import { contract, scan, token } from 'scanwire';
import { intercept } from 'scanwire/intercept';
import { describe, expect, it } from 'vitest';
import { classWith, filled, onDisk } from '../scan/support.js';
import { thrownBy } from '../support/errors.js';
import { collection } from './stand-ins.js';

const [Queue, Broker] = [token('Queue'), token('Broker')];
const [Memory, Durable] = ['Memory', 'Durable'].map((name) => classWith(name, { implements: [Queue] }));
class Retrying {
  static implements = [Queue];
  static inject = [Queue];
  constructor(
    readonly inner,
    readonly attempts = 1,
  ) {}
}

describe('a decorator that is registered by hand as itself', () => {
  const decorated = (options) =>
    collection()
      .addSingleton(Queue, Memory)
      .addSingleton(Retrying, options)
      .decorate(Queue, Retrying)
      .build();

  it('is the applied one, and has its arguments', () => {
    const provider = decorated({ args: { attempts: 5 } });
    expect(provider.get(Queue)).toEqual(new Retrying(new Memory(), 5));
    expect(provider.get(Retrying)).toBe(provider.get(Queue));
  });

  it('is a service of its own when it is given its inner object', () => {
    const provider = decorated({ args: { inner: 'other', attempts: 5 } });
    expect([provider.get(Queue).attempts, provider.get(Retrying).inner]).toEqual([1, 'other']);
  });
});

describe('a decorator that a rule registers as itself, and that wraps nothing,', () => {
  const Fallback = classWith('Fallback', { service: { when: { missing: Broker } }, implements: [Queue] });
  const rules = (...classes) => scan().fromClasses(Retrying, classes).asSelfWithInterfaces().addDecorators();

  it('lets the build pass once its only target has gone', async () => {
    const services = (await filled(rules(Fallback).optional())).addValue(Broker, {});
    expect(services.build().getAll(Queue)).toEqual([]);
  });

  it('fails whoever takes it', async () => {
    const services = await filled(rules(Fallback, classWith('Admin', { inject: [Retrying] })));
    expect(thrownBy(() => services.addValue(Broker, {}).build()).message).toContain('Retrying needs Queue');
  });

  it('is reported as unapplied, not as ambiguous, and can be declared meant', async () => {
    const chain = scan().fromClasses(Retrying, Memory, Durable).asSelfWithInterfaces();
    const unapplied = await filled(chain);
    expect(thrownBy(() => unapplied.build()).code).toBe('unapplied-decorator');
    const meant = await filled(chain.addDecorators((c) => c.named('Retrying')).when(false));
    expect(meant.build().getAll(Queue)).toHaveLength(2);
  });
});

describe('an interceptor that comes before the scan that reads a class registered by hand', () => {
  async function callsUnder(filter) {
    const { start, load } = onDisk({
      'app.ts': 'export interface Billed {} export class Meter implements Billed { read() {} }',
    });
    const { Meter } = await load('app.ts');
    const calls = [];
    const noting = (name) => (call) => (calls.push(name), call.proceed());
    const services = collection().addSingleton(Meter);
    intercept(services, filter, noting('first'), { optional: true });
    intercept(services, (c) => c.named('Meter'), noting('second'));
    await start().from('app.ts').addClasses().into(services);
    services.build().get(Meter).read();
    return calls;
  }
  const billed = (c) => c.assignableTo(contract('Billed'));

  it('wraps it, in the order of the calls', async () => {
    expect(await callsUnder(billed)).toEqual(['second', 'first']);
  });

  it('leaves it bare when its types turn out to be excepted', async () => {
    expect(await callsUnder((c) => c.except(billed))).toEqual(['second']);
  });
});
