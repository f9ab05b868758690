import fc from 'fast-check';
import { ServiceCollection, all, scan, token } from 'scanwire';
import { addConfiguration, environment } from 'scanwire/options';
import { describe, expect, it, vi } from 'vitest';
import { rejectionOf, thrownBy } from '../support/errors.js';
import { classWith, filled, reasonsOf, rowsOf } from './support.js';

const [Mailer, Cache, Metrics] = ['Mailer', 'Cache', 'Metrics'].map((name) => token(name));
const A = classWith('A');
const config = {
  mail: { driver: 'smtp', port: '25' },
  on: true,
  off: 'false',
  zero: '0',
  'a.b': 1,
  secret: 'hunter2',
};
const start = () => scan(undefined, { profiles: ['dev', 'eu'], config });
const conditional = (name, as, when?) => classWith(name, { service: { as, when } });

const holding = [
  true,
  { profile: 'dev' },
  { profile: ['prod', 'eu'] },
  { profile: '!prod' },
  { config: 'on' },
  { config: 'a.b' },
  { config: 'mail.driver', equals: 'smtp' },
  { config: 'mail.port', equals: 25 },
  { config: 'off', equals: false },
  { present: Cache },
  { missing: Cache, key: 'k' },
  { missing: Metrics, profile: 'dev' },
  ({ profiles, config }) => profiles.includes('eu') && config.on,
];
const failing = [
  [false, 'its condition is false'],
  [{ profile: 'prod' }, 'it needs the profile "prod"'],
  [{ profile: '!dev' }, 'it needs the profile "!dev"'],
  ...['off', 'zero', 'unset.deep', 'constructor', 'mail.__proto__'].map((path) => [
    { config: path },
    `it needs the setting "${path}" to be on`,
  ]),
  [{ config: 'secret', equals: 'other' }, 'it needs the setting "secret" to be "other"'],
  [{ profile: 'dev', config: 'off' }, 'it needs the setting "off" to be on'],
  [{ present: Metrics }, 'it needs Metrics to be registered'],
  [{ missing: Cache }, 'it applies only when Cache is missing'],
  [
    function isWeekend() {
      return false;
    },
    'its condition isWeekend is false',
  ],
];

describe.each([
  ['rule', (when) => start().fromClasses(A).as(Mailer).when(when)],
  [
    'mark',
    (when) =>
      start()
        .fromClasses(conditional('A', Mailer, when))
        .asMarked(),
  ],
  [
    'module',
    (when) => {
      const Module = classWith('A', { when });
      Module.prototype.register = (services) => services.addTransient(Mailer, A);
      return start().fromClasses(Module).addModules();
    },
  ],
])('a condition on a %s', (_where, chainWith) => {
  const held = () => new ServiceCollection().addValue(Cache, {});

  it.each(holding)('lets it apply when it holds (%#)', async (when) => {
    expect(await rowsOf(chainWith(when), held())).toContain('Mailer=A');
  });

  it.each(failing)('is named in the report when it fails (%#)', async (when, reason) => {
    const services = held();
    expect(await reasonsOf(chainWith(when), services)).toEqual([`A: ${reason}`]);
    expect(services.has(Mailer)).toBe(false);
  });
});

describe('conditions', () => {
  it('must all hold when a rule has several', async () => {
    expect(await rowsOf(start().fromClasses(A).when(false).when({ profile: 'dev' }))).toEqual([]);
  });

  it('keep the modules of a rule that does not apply from being loaded', async () => {
    const load = vi.fn();
    await filled(
      start()
        .fromModules({ './a.js': () => load() })
        .addClasses()
        .when({ profile: 'prod' }),
    );
    expect(load).not.toHaveBeenCalled();
  });

  it('on a mark keep a class from forEach as well', async () => {
    const handle = vi.fn();
    const ProdOnly = classWith('ProdOnly', { service: { when: { profile: 'prod' } } });
    const reasons = await reasonsOf(start().fromClasses(A, ProdOnly).forEach(handle));
    expect(handle.mock.calls.map(([type]) => type)).toEqual([A]);
    expect(reasons).toEqual(['ProdOnly: it needs the profile "prod"']);
  });

  it('choose an implementation by a name in the configuration', async () => {
    const drivers = ['ses', 'smtp'].map((name) =>
      conditional(name, Mailer, { config: 'mail.driver', equals: name }),
    );
    expect(
      await rowsOf(
        start()
          .fromClasses(...drivers)
          .asMarked(),
      ),
    ).toEqual(['Mailer=smtp']);
  });

  it('are blamed when the service that they kept out is missed', async () => {
    const Smtp = classWith('Smtp', { implements: [Mailer], service: { when: { profile: 'prod' } } });
    const provider = (await filled(start().fromClasses(Smtp).asImplementedInterfaces())).build();
    expect(() => provider.get(Mailer)).toThrow(
      'Smtp implements it, but rule 1 skipped it:\n  it needs the profile "prod".',
    );
  });

  it('let a fallback serve under all its services, or under none', async () => {
    const Fallback = classWith('Fallback', { implements: [Cache], service: { when: { missing: Cache } } });
    const chain = start().fromClasses(Fallback).asMarked();
    expect(await rowsOf(chain)).toEqual(['Fallback=Fallback', 'Cache=Fallback']);
    expect(await rowsOf(chain.fromClasses(A).as(Cache))).toEqual(['Cache=A']);
  });

  it('let two fallbacks for one service both apply', async () => {
    const fallbacks = ['One', 'Two'].map((name) => conditional(name, Cache, { missing: Cache }));
    expect(
      await rowsOf(
        start()
          .fromClasses(...fallbacks)
          .asMarked(),
      ),
    ).toEqual(['Cache=One', 'Cache=Two']);
  });

  it('leave a class that waited in the place that its rule gives it', async () => {
    const classes = [
      conditional('First', Mailer, { present: Cache }),
      conditional('Second', Mailer),
      conditional('Redis', Cache),
    ];
    expect(
      await rowsOf(
        start()
          .fromClasses(...classes)
          .asMarked(),
      ),
    ).toEqual(['Mailer=First', 'Mailer=Second', 'Cache=Redis']);
  });

  it('follow a chain of conditional classes from its far end', async () => {
    const classes = [
      conditional('Null', Mailer, { missing: Mailer }),
      conditional('Measured', Mailer, { present: Metrics }),
      conditional('Counters', Metrics, { present: Cache }),
      conditional('Memory', Cache, { missing: Cache }),
    ];
    expect(
      await rowsOf(
        start()
          .fromClasses(...classes)
          .asMarked(),
      ),
    ).toEqual(['Mailer=Measured', 'Metrics=Counters', 'Cache=Memory']);
  });

  it('come out the same in any order of files', async () => {
    const service = fc.constantFrom(Mailer, Cache, Metrics);
    const when = fc.oneof(
      fc.constant(true),
      fc.record({ present: service }),
      fc.record({ missing: service }),
    );
    const marks = fc.array(fc.tuple(service, when, fc.nat()), { minLength: 1, maxLength: 6 });
    const property = fc.asyncProperty(marks, async (drawn) => {
      const classes = drawn.map(([as, condition, place], at) => ({
        type: conditional(`C${at}`, as, condition),
        place,
      }));
      const outcome = async (list) =>
        (
          await rowsOf(
            start()
              .fromClasses(...list.map(({ type }) => type))
              .asMarked(),
          )
        ).sort();
      expect(await outcome(classes.toSorted((one, other) => one.place - other.place))).toEqual(
        await outcome(classes),
      );
    });
    await fc.assert(property, { seed: 5, numRuns: 300 });
  });
});

const holds = async (when, options, services?) =>
  (await filled(scan(undefined, options).fromClasses(A).when(when), services)).has(A);

describe('text in the configuration', () => {
  it.each(['off', 'No', 'FALSE', ' 0 ', '', ' '])('%j is off', async (flag) => {
    expect(await holds({ config: 'flag' }, { config: { flag } })).toBe(false);
    expect(await holds(({ config }) => config.flag, { config: { flag } })).toBe(false);
  });

  it.each([
    ['OFF', false, true],
    ['yes', true, true],
    [true, 'on', true],
    ['no', 'false', true],
    ['off', true, false],
    ['maybe', false, false],
    [undefined, false, false],
    ['8.0', 8, true],
    ['', 0, false],
    ['SMTP', 'smtp', false],
  ])('%j equals %j: %s', async (flag, equals, expected) => {
    expect(await holds({ config: 'flag', equals }, { config: { flag } })).toBe(expected);
  });
});

describe('a condition with nothing to read', () => {
  const Module = (when) => {
    const type = classWith('Setup', { when });
    type.prototype.register = () => {};
    return type;
  };

  describe.each([
    ['rule', (start, when) => start.fromClasses(A).when(when)],
    ['mark', (start, when) => start.fromClasses(conditional('A', Mailer, when)).asMarked()],
    ['module', (start, when) => start.fromClasses(Module(when)).addModules()],
    [
      'class that a root could draw in',
      (start, when) =>
        start
          .fromClasses(
            classWith('App', { inject: [all(Mailer)] }),
            classWith('Smtp', { implements: [Mailer], service: { when } }),
          )
          .addRoots((c) => c.named('App')),
    ],
  ])('on a %s', (_, chainOf) => {
    it.each([
      ['profiles', { profile: 'dev' }, []],
      ['profiles', { profile: '!prod' }, []],
      ['profiles', ({ profiles }) => profiles.length > 0, []],
      ['config', { config: 'mail' }, {}],
      ['config', ({ config }) => !config.mail, {}],
    ])('stops the scan that has no %s, until it is given an empty one (%#)', async (option, when, none) => {
      const services = new ServiceCollection();
      const error = await rejectionOf(filled(chainOf(scan(), when), services));
      expect(error).toMatchObject({ code: 'missing-context', option });
      expect(error.message).toContain(`pass ${option}: ${JSON.stringify(none)}.`);
      expect([...services]).toEqual([]);
      expect((await chainOf(scan(undefined, { [option]: none }), when).into(services)).warnings).toEqual([]);
    });
  });

  it('counts an option that is undefined, as an unset variable makes it', async () => {
    expect((await rejectionOf(holds({ profile: '!prod' }, { profiles: undefined }))).code).toBe(
      'missing-context',
    );
  });

  it('names the class that has it, and stops classes() too', async () => {
    const chain = scan().fromClasses(conditional('Throttle', Mailer, { config: 'throttle' }));
    expect((await rejectionOf(chain.classes())).message).toContain('the condition on "throttle" of Throttle');
  });

  it('is none where it reads nothing, or is never reached', async () => {
    expect(await holds(() => true, {})).toBe(true);
    expect(await holds({ missing: Cache }, {})).toBe(true);
    expect(
      await rowsOf(
        scan()
          .fromClasses(conditional('A', Mailer, { profile: 'dev' }))
          .when(false),
      ),
    ).toEqual([]);
  });

  it('is not what a module does with its context', async () => {
    const seen = [];
    class Setup {
      register(_services, context) {
        seen.push(context);
      }
    }
    await filled(scan().fromClasses(Setup).addModules());
    expect(seen).toEqual([{ profiles: [], config: {} }]);
  });
});

describe('what addConfiguration was given', () => {
  const configured = (...sources) => {
    const services = new ServiceCollection();
    addConfiguration(services, ...sources);
    return services;
  };
  const variables = (values) => environment({ prefix: 'APP', variables: values });

  it.each([
    [{ config: 'rateLimit.on' }],
    [{ config: 'rateLimit.on', equals: true }],
    [({ config }) => config.rateLimit.on],
  ])('is read by conditions, the last source first (%#)', async (when) => {
    const [on, off] = [true, false].map((value) => ({ rateLimit: { on: value } }));
    expect(await holds(when, {}, configured(on))).toBe(true);
    expect(await holds(when, {}, configured(on, off))).toBe(false);
    expect(await holds(when, {}, configured(on, variables({ APP_RATE_LIMIT_ON: 'off' })))).toBe(false);
    expect(await holds(when, {}, configured(variables({ APP_RATE_LIMIT_ON: 'yes' })))).toBe(true);
  });

  it("lies beneath the scan's own config, setting by setting", async () => {
    const services = () => configured({ mail: { on: true, driver: 'smtp' } });
    const options = { config: { mail: { on: false } } };
    expect(await holds({ config: 'mail.on' }, options, services())).toBe(false);
    expect(await holds({ config: 'mail.driver', equals: 'smtp' }, options, services())).toBe(true);
    expect(await holds(({ config }) => Object.keys(config.mail).length === 2, options, services())).toBe(
      true,
    );
  });

  it('leaves the methods of a config object working', async () => {
    class Settings {
      #values = { mail: true };
      get(name) {
        return this.#values[name];
      }
    }
    expect(await holds(({ config }) => config.get('mail'), { config: new Settings() }, configured({}))).toBe(
      true,
    );
  });

  it('does not switch a setting on by a variable that merely starts like it', async () => {
    expect(await holds({ config: 'debug' }, {}, configured(variables({ APP_DEBUG_COLORS: '1' })))).toBe(
      false,
    );
    expect(await holds({ config: 'constructor' }, {}, configured({}))).toBe(false);
  });

  it('decides for each target of a prepared scan', async () => {
    const prepared = await scan().fromClasses(A).when({ config: 'on' }).prepare();
    for (const on of [true, false, true])
      expect((await filled(prepared, configured({ on }))).has(A)).toBe(on);
    expect((await rejectionOf(filled(prepared))).code).toBe('missing-context');
  });

  it('is refused after the scan where it would have changed a verdict, unless the scan states the setting', async () => {
    const scanned = (config) => filled(scan(undefined, { config }).fromClasses(A).when({ config: 'on' }));
    const services = await scanned({});
    addConfiguration(services, { on: 'no', other: 1 });
    expect(thrownBy(() => addConfiguration(services, { on: 'yes' }))).toMatchObject({
      code: 'missing-context',
      message: expect.stringContaining('comes too late for the condition on "on"'),
    });
    expect((await filled(scan().fromClasses(A).when({ config: 'on' }), services)).has(A)).toBe(false);

    const stated = await scanned({ on: false });
    addConfiguration(stated, { on: true });
    expect(stated.has(A)).toBe(false);
  });

  it("by a module reaches the marks that follow it, and comes too late for the scan's rules", async () => {
    class Setup {
      register(services) {
        addConfiguration(services, { on: true });
      }
    }
    const setUp = scan().fromClasses(Setup).addModules();
    const Marked = conditional('Marked', Mailer, { config: 'on' });
    expect((await filled(setUp.fromClasses(Marked).asMarked())).has(Mailer)).toBe(true);
    const error = await rejectionOf(filled(setUp.fromClasses(A).when({ config: 'on' })));
    expect(error.message).toContain('addConfiguration() comes too late');
  });
});
