import { ServiceCollection, contract } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { onDisk } from './support.js';

const app = onDisk({
  'app/a.ts': `
    export interface Mailer {}
    export class SmtpMailer implements Mailer {}
    export class CachedMailer implements Mailer { constructor(readonly inner: Mailer) {} }
    export class Signup { constructor(readonly mailer: Mailer, readonly all: Mailer[]) {} }
    export class Notifier {}
    export class SlackNotifier extends Notifier {}
    export class Alerts { constructor(readonly one: Notifier) {} }
    export class Broadcast { constructor(readonly all: Notifier[]) {} }`,
});

const roots = (...names) =>
  app
    .start({ onWarning: 'ignore' })
    .from('app')
    .addRoots((c) => c.named(...names));

describe('what addRoots draws in', () => {
  it('gives way, under its interfaces too, to what is registered by hand as its class', async () => {
    const services = new ServiceCollection();
    const { registrations } = await roots('Signup').into(services);
    const mine = {};
    const drawn = registrations.find((each) => each.drawnBy).class;
    const signup = services.addValue(drawn, mine).build({ onWarning: 'throw' }).get(contract('Signup'));
    expect([signup.mailer, ...signup.all].map((each) => each === mine)).toEqual([true, true]);
  });

  it('for a list is no rival of a concrete class that is taken singly', async () => {
    const services = new ServiceCollection();
    await roots('Alerts', 'Broadcast').into(services);
    const provider = services.build();
    expect(provider.get(contract('Alerts')).one.constructor.name).toBe('Notifier');
    expect(provider.get(contract('Broadcast')).all).toHaveLength(2);
  });
});

it.each([
  ['Slack*', ['unused-preference']],
  ['Cached*', ['unused-preference']],
  ['Smtp*', []],
])('preferring %s draws the warnings %j', async (name, codes) => {
  const wiring = roots('Signup', 'Alerts').prefer((c) => c.named(name));
  expect((await wiring.into(new ServiceCollection())).warnings.map(({ code }) => code)).toEqual(codes);
});
