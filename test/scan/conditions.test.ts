import fc from 'fast-check';
import { ServiceCollection, scan, token } from 'scanwire';
import { describe, expect, it, vi } from 'vitest';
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
