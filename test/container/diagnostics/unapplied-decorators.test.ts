import { contract, scan, token, use } from 'scanwire';
import { addConfiguration } from 'scanwire/options';
import { describe, expect, it } from 'vitest';
import { classWith, filled, onDisk } from '../../scan/support.js';
import { thrownBy } from '../../support/errors.js';

const Mailer = contract('Mailer');
const { start, load } = onDisk({
  'mail.ts': `export interface Mailer {} export interface Flushable {}
    export class Smtp implements Mailer {}
    export class Throttled implements Mailer, Flushable { constructor(readonly inner: Mailer) {} }`,
  'signup.ts': `import type { Mailer } from './mail.js';
    export class Signup { constructor(readonly mailer: Mailer) {} }`,
  'bulk.ts': `import type { Throttled } from './mail.js';
    export class Bulk { constructor(readonly mailer: Throttled) {} }`,
  'strict.ts': `import { Throttled } from './mail.js'; export class Strict extends Throttled {}`,
  'signed.ts': `import type { Mailer } from './mail.js'; export class Plain implements Mailer {}
    export class Signed implements Mailer { constructor(inner: Mailer, footer: string) {} }`,
  'tuning.ts': `export class Tuning { register(services: any) {} }`,
  'shapes.ts': `export interface Shape {} export class Dot implements Shape {}
    export class Group implements Shape { constructor(parent?: Shape) {} }
    export class Union implements Shape { constructor(left: Shape, right: Shape) {} }`,
  'steps.ts': `export interface Step {} export class Last implements Step {}
    export class First implements Step { constructor(readonly next: Step) {} }`,
});
const { Smtp, Throttled } = await load('mail.ts');
const named = (name) => (c) => c.named(name);
const from = (...more) => start().from(['mail.ts', 'signup.ts', ...more]);
const selecting = (...more) =>
  from(...more)
    .addClasses()
    .asSelfWithInterfaces();
const warningsOf = (services) => services.build({ onWarning: 'ignore' }).warnings.map(({ code }) => code);

describe('a decorator that a rule selects and nothing applies', () => {
  it('stops the build, and the message says how to leave it so', async () => {
    const services = await filled(selecting());
    const error = thrownBy(() => services.build());
    expect(error).toMatchObject({ code: 'unapplied-decorator', class: Throttled, file: 'mail.ts', line: 3 });
    expect(error.message).toContain('.addDecorators((c) => c.named("Throttled")).when(false)');
    const meant = await filled(selecting().addDecorators(named('Throttled')).when(false));
    expect(meant.build().get(Mailer)).toBeInstanceOf(Smtp);
  });

  it('is found where no class takes the service, beside settings and a factory that looks nothing up', async () => {
    const services = await filled(start().from('mail.ts').addClasses().asSelfWithInterfaces());
    addConfiguration(services, {});
    services.addFactory(token('Clock'), () => ({}));
    expect(warningsOf(services)).toEqual(['unapplied-decorator']);
  });

  it.each([
    ['as its interfaces', () => from().addClasses().asImplementedInterfaces()],
    ['as itself', () => from().addClasses(named('Smtp')).as(Mailer).addClasses()],
    ['beside a rule for other decorators', () => selecting().addDecorators(named('Other*')).optional()],
    ['by two rules', () => selecting().addClasses().asSelfWithInterfaces().optional()],
  ])('is one warning when it is selected %s', async (_, chain) => {
    expect(warningsOf(await filled(chain()))).toEqual(['unapplied-decorator']);
  });

  it('is none while it needs a primitive that nothing fills', async () => {
    const chain = start().from('signed.ts').addClasses().asImplementedInterfaces();
    expect(warningsOf(await filled(chain))).toEqual([]);
    expect(warningsOf(await filled(chain.withArguments({ footer: 'Yours' })))).toEqual([
      'unapplied-decorator',
    ]);
  });

  it('is found by statics, and by what the rule registers it as', async () => {
    const Bus = token('Bus');
    const classes = [classWith('Local'), classWith('Retrying', { inject: [Bus] })];
    expect(warningsOf(await filled(scan().fromClasses(classes).as(Bus)))).toEqual(['unapplied-decorator']);
  });

  it('is a warning only while its own condition is met', async () => {
    const Bus = token('Bus');
    const Traced = classWith('Traced', { inject: [Bus], service: { when: { profile: 'debug' } } });
    const under = (profiles) =>
      filled(scan(undefined, { profiles }).fromClasses(classWith('Local'), Traced).as(Bus));
    expect([warningsOf(await under([])), warningsOf(await under(['debug']))]).toEqual([
      [],
      ['unapplied-decorator'],
    ]);
  });

  it('is not excused by a value or by a factory that has no part in the service', async () => {
    const services = await filled(selecting());
    services.addValue(Mailer, {}).addFactory(token('Clock'), () => ({}));
    expect(warningsOf(services)).toEqual(['unapplied-decorator']);
  });

  it.each([
    [
      'no rule selects it',
      () =>
        from()
          .addClasses((c) => c.except(named('Throttled')))
          .asSelfWithInterfaces(),
    ],
    [
      'addDecorators excepts it',
      () =>
        selecting()
          .addDecorators((c) => c.except(named('Throttled')))
          .optional(),
    ],
    [
      'it waits for a service',
      () =>
        selecting()
          .addDecorators()
          .when({ present: token('Quota') }),
    ],
    ['a subclass is applied', () => selecting('strict.ts').addDecorators(named('Strict'))],
    ['a parameter takes it as itself', () => selecting('bulk.ts')],
    ['it is a root', () => from().addRoots(named('Throttled'))],
    [
      'it has a key',
      () => from().addClasses(named('Smtp')).as(Mailer).addClasses(named('Throttled')).withKey('slow'),
    ],
    ['nothing is there to wrap', () => from().addClasses(named('Throttled')).as(Mailer)],
    ['a module that could apply it is switched off', () => selecting('tuning.ts').addModules().when(false)],
    [
      'it has an optional parent, or two operands',
      () => start().from('shapes.ts').addClasses().asImplementedInterfaces(),
    ],
  ])('is no warning when %s', async (_, chain) => {
    expect(warningsOf(await filled(chain()))).toEqual([]);
  });

  it.each([
    ['decorate() applies it', (s) => s.decorate(Mailer, Throttled)],
    ['a later scan applies it', (s) => from().addDecorators().into(s)],
    ['"when" is false', (s) => s.decorate(Mailer, Throttled, { when: false })],
    ['"when" passes nothing', (s) => s.decorate(Mailer, Throttled, { when: () => false })],
    ['a function may build it', (s) => s.decorate(Mailer, (inner) => new Throttled(inner))],
    [
      'such a function is switched off',
      (s) => s.decorate(Mailer, (inner) => new Throttled(inner), { when: false }),
    ],
    ['a factory may build it', (s) => s.addFactory(Mailer, () => new Throttled(new Smtp()))],
    ['a value is one', (s) => s.addValue(Mailer, new Throttled(new Smtp()))],
    ['it is registered by hand', (s) => s.addSingleton(Mailer, Throttled, { inject: [Smtp] })],
    [
      'a test takes it off',
      (s) => s.decorate(Mailer, Throttled).override(Mailer, { value: {} }, { decorators: false }),
    ],
    [
      'a test replaces the factory that built it',
      (s) =>
        s
          .addFactory(Mailer, () => new Throttled(new Smtp()))
          .addSingleton(Mailer, Smtp, { onDuplicate: 'replace' }),
    ],
  ])('is no warning when %s', async (_, change) => {
    const services = await filled(selecting());
    await change(services);
    expect(warningsOf(services)).toEqual([]);
  });

  it('is no warning for the links of a chain that is put together by hand', async () => {
    const { First, Last } = await load('steps.ts');
    const steps = () => filled(start().from('steps.ts').addClasses().asSelfWithInterfaces());
    expect(warningsOf((await steps()).withArguments(First, { next: use(Last) }))).toEqual([]);
    const inFactory = (await steps()).addFactory(
      token('Pipeline'),
      (provider) => new First(provider.get(Last)),
    );
    expect(warningsOf(inFactory)).toEqual([]);
  });
});
