import { scan, token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { classWith, filled } from '../scan/support.js';
import { thrownBy } from '../support/errors.js';
import { collection } from './stand-ins.js';

const Mailer = token('Mailer');
const Smtp = classWith('Smtp', { implements: [Mailer] });
const rule = () => scan().fromClasses(Smtp).asSelfWithInterfaces();

describe('a scanned class that is registered by hand as itself', () => {
  const byHand = (services, onDuplicate?) =>
    services.addFactory(Smtp, () => 'configured', { lifetime: 'singleton', onDuplicate });
  const served = (services) => [Smtp, Mailer].map((each) => services.build().getAll(each));

  it.each(['replace', 'replace-class', 'throw', 'skip'])(
    'outlasts a later rule with %s',
    async (strategy) => {
      const services = await filled(rule().onDuplicate(strategy), byHand(collection()));
      expect(served(services)).toEqual([['configured'], ['configured']]);
    },
  );

  it("stays under a rule with 'replace-class' when it was given arguments", async () => {
    class Client {
      constructor(readonly host = 'localhost') {}
    }
    const services = collection().addSingleton(Client, { args: { host: 'mail' } });
    await scan().fromClasses(Client).onDuplicate('replace-class').into(services);
    expect(services.build().get(Client).host).toBe('mail');
  });

  it.each(['skip', 'throw'])("takes its twin's place with %s too", async (strategy) => {
    expect(served(byHand(await filled(rule()), strategy))).toEqual([['configured'], ['configured']]);
  });

  it("gets the decoratedBy of a rule with 'skip'", async () => {
    const chain = rule()
      .onDuplicate('skip')
      .decoratedBy((inner) => `guarded ${inner}`);
    const services = await filled(chain, byHand(collection()));
    expect(served(services)).toEqual([['guarded configured'], ['guarded configured']]);
  });

  it('is still a duplicate of another by hand', async () => {
    const services = byHand(await filled(rule()));
    expect(thrownBy(() => byHand(services, 'throw')).code).toBe('duplicate-registration');
  });
});
