import { ServiceCollection, all, contract, scan, token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { classWith, filled, onDisk } from './support.js';

const named = (pattern) => (c) => c.named(pattern);

/** The class that a single lookup gives, or the code of the error. */
function served(services, service) {
  try {
    return services.build({ onWarning: 'ignore' }).get(service).constructor.name;
  } catch (error) {
    return (error.problems[0] ?? error).code;
  }
}

/** The same classes and `prefer()` calls, by `addClasses` and by `addRoots`. */
const bothRules = (sources, preferred: string[]) =>
  [sources.addClasses().asSelfWithInterfaces(), sources.addRoots(named('Checkout'))].map((rule) =>
    preferred.reduce((chain, pattern) => chain.prefer(named(pattern)), rule),
  );

const Tax = token('Tax');
const Rates = classWith('Rates');
const Checkout = classWith('Checkout', { inject: [Tax] });
// Each takes something, which addRoots must draw in for whichever class the container then chooses.
const tax = (name, statics = {}) => classWith(name, { implements: [Tax], inject: [Rates], ...statics });
const TAXES = {
  Flat: tax('Flat'),
  Zoned: tax('Zoned'),
  Main: tax('Main', { service: { primary: true } }),
  Sum: tax('Sum', { inject: [all(Tax)] }),
  Spare: tax('Spare', { service: { when: { missing: Tax } } }),
};
const sourcesWith = (...classes) =>
  scan(import.meta, { onWarning: 'ignore' }).fromClasses(Checkout, Rates, ...classes);

describe('addClasses and addRoots', () => {
  it.each([
    ['Flat Sum', ['Flat'], 'Flat'],
    ['Flat Main', ['Flat'], 'Flat'],
    ['Flat Main Sum', [], 'Sum'],
    ['Flat Main Sum', ['Flat'], 'Flat'],
    ['Flat Main Sum', ['{Main,Sum}'], 'Sum'],
    ['Flat Main Sum', ['{Flat,Main}'], 'Main'],
    ['Flat Main Sum', ['{Flat,Sum}', 'Flat'], 'Flat'],
    ['Flat Zoned Sum', ['{Flat,Zoned}'], 'ambiguous-service'],
    ['Flat Spare', ['Spare'], 'Flat'],
    ['Spare', [], 'Spare'],
  ])('choose from %s, preferring %j: %s', async (names, preferred, expected) => {
    const sources = sourcesWith(...names.split(' ').map((name) => TAXES[name]));
    for (const rule of bothRules(sources, preferred)) expect(served(await filled(rule), Tax)).toBe(expected);
  });

  it('agree for each set of plain, primary, composite and fallback classes, with up to two prefer() calls', async () => {
    const subsets = (items) =>
      items.reduce((sets, item) => sets.flatMap((set) => [set, [...set, item]]), [[]]);
    const differences = [];
    for (const classes of subsets(Object.values(TAXES)).slice(1)) {
      const names = classes.map(({ name }) => name);
      const pairs = names.flatMap((one) => names.filter((other) => other > one).map((other) => [one, other]));
      const calls = pairs.flatMap((pair) => [pair, [`{${pair}}`], [`{${pair}}`, pair[1]]]);
      for (const preferred of [[], ...names.map((name) => [name]), ...calls]) {
        const winners = [];
        for (const rule of bothRules(sourcesWith(...classes), preferred))
          winners.push(served(await filled(rule), Tax));
        if (winners[0] !== winners[1]) differences.push(`${names}, preferring ${preferred}: ${winners}`);
      }
    }
    expect(differences).toEqual([]);
  });

  it('count a class as primary only for the service and key that its mark names', async () => {
    const Fee = token('Fee');
    const marks = [{ as: Fee, primary: true }, { as: Tax, key: 'b2b', primary: true }, { as: Tax }];
    const Duty = tax('Duty', { implements: [Tax, Fee], service: marks });
    for (const rule of bothRules(sourcesWith(Duty, TAXES.Main), []))
      expect(served(await filled(rule), Tax)).toBe('Main');
  });

  const app = onDisk({
    'typed/tax.ts': `export interface Tax {}
      export class Flat implements Tax {}
      export class Sum implements Tax { constructor(readonly parts: Tax[]) {} }
      export class Checkout { constructor(readonly tax: Tax) {} }`,
    'plain/base.js': 'export class Tax {}',
    'plain/tax.js': `import { all } from 'scanwire';
      import { Tax } from './base.js';
      export class Main extends Tax { static service = { primary: true }; }
      export class Sum extends Tax { static inject = [all(Tax)]; }`,
    'plain/checkout.js': `import { Tax } from './base.js';
      export class Checkout { static inject = [Tax]; }`,
    'generic/tax.ts': `export interface Tax<T> {}
      export interface Food {}
      export interface Book {}
      export class Reduced<T extends Food> implements Tax<T> {}
      export class Flat<T> implements Tax<T> {}
      export class Checkout { constructor(readonly tax: Tax<Book>) {} }`,
    'concrete/tax.ts': `export class Tax {}
      export class Flat extends Tax {}
      export class Checkout { constructor(readonly tax: Tax, readonly taxes: Tax[]) {} }`,
  });

  it('put prefer() before a composite that is known by its types, and leave the list whole', async () => {
    const rules = bothRules(app.start().from('typed'), ['Flat']);
    for (const rule of rules) expect(served(await filled(rule), contract('Tax'))).toBe('Flat');
    const provider = (await filled(rules[0])).build();
    expect(provider.get(contract('Sum')).parts.map((each) => each.constructor.name)).toEqual(['Flat']);
  });

  it('put a composite that only importing shows before a primary', async () => {
    const { Tax: Base } = await app.load('plain/base.js');
    const sources = app.start().from('plain/{tax,checkout}.js');
    for (const rule of [
      sources.addClasses(named('{Main,Sum}')).as(Base),
      sources.addRoots(named('Checkout')),
    ])
      expect(served(await filled(rule), Base)).toBe('Sum');
  });

  it('pass over a preferred open class whose constraint is not met', async () => {
    for (const rule of bothRules(app.start().from('generic'), ['Reduced']))
      expect(served(await filled(rule), contract('Tax').of(contract('Book')))).toBe('Flat');
  });

  it('give a concrete class for itself, though a subclass in its list is preferred', async () => {
    for (const rule of bothRules(app.start({ onWarning: 'ignore' }).from('concrete'), ['Flat']))
      expect(served(await filled(rule), contract('Tax'))).toBe('Tax');
  });
});

describe('addRoots', () => {
  it('lets prefer() choose a subclass of a class without types, which a list takes too', async () => {
    class Levy {}
    class Toll extends Levy {}
    const Booth = classWith('Booth', { inject: [Levy, all(Levy)] });
    const rule = scan(import.meta, { onWarning: 'ignore' })
      .fromClasses(Booth, Levy, Toll)
      .addRoots(named('Booth'));
    expect(served(await filled(rule), Levy)).toBe('Levy');
    expect(served(await filled(rule.prefer(named('Toll'))), Levy)).toBe('Toll');
  });

  it("follows an earlier rule's prefer() calls, in their order and before a composite", async () => {
    const chain = sourcesWith(TAXES.Flat, TAXES.Zoned, TAXES.Sum)
      .addClasses(named('{Flat,Zoned}'))
      .prefer(named('Zoned'))
      .prefer(named('Flat'))
      .addRoots(named('Checkout'));
    expect(served(await filled(chain), Tax)).toBe('Zoned');
  });
});

describe('a composite', () => {
  const scanOf = (...classes) =>
    sourcesWith(...classes)
      .addClasses()
      .asSelfWithInterfaces();
  const preferringFlat = (...classes) => scanOf(TAXES.Flat, ...classes).prefer(named('Flat'));

  it('beats what is registered later, by hand or by a scan', async () => {
    const services = await filled(scanOf(TAXES.Main), await filled(scanOf(TAXES.Sum)));
    expect(served(services.addTransient(Tax, TAXES.Flat), Tax)).toBe('Sum');
  });

  it('beats an earlier prefer(), and loses to a later one', async () => {
    expect(served((await filled(preferringFlat())).addTransient(Tax, TAXES.Sum), Tax)).toBe('Sum');
    const services = new ServiceCollection().addTransient(Tax, TAXES.Sum);
    expect(served(await filled(preferringFlat(), services), Tax)).toBe('Flat');
  });

  it('that prefer() passed over does not come back when a class is added by hand', async () => {
    const services = await filled(preferringFlat(TAXES.Sum));
    expect(served(services.addTransient(Tax, TAXES.Zoned), Tax)).toBe('Zoned');
  });
});
