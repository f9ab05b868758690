import { ServiceCollection, contract, scan, token } from 'scanwire';
import { describe, expect, it, vi } from 'vitest';
import { rejectionOf } from '../support/errors.js';
import { classWith, filled, onDisk, rows, rowsOf } from './support.js';

class HashService {
  constructor(rounds = 4) {
    this.rounds = rounds;
  }
}
const MailService = classWith('MailService');
const hash = (c) => c.named('Hash*');
const start = (options = {}) => scan(undefined, { onWarning: 'ignore', ...options });
const broad = (options?) => start(options).fromClasses(HashService, MailService).addClasses();
const warningsOf = async (chain, services = new ServiceCollection()) => (await chain.into(services)).warnings;
const codesOf = async (chain) => (await warningsOf(chain)).map(({ code }) => code);

describe('a rule that another one shadows', () => {
  it.each([
    ['the argument "rounds"', (rule) => rule.withArguments({ rounds: 12 })],
    ['the singleton lifetime', (rule) => rule.withSingletonLifetime()],
    ['decoratedBy()', (rule) => rule.decoratedBy((inner) => inner)],
    ['orderBy()', (rule) => rule.orderBy(() => -1)],
  ])('warns that its class goes without %s', async (setting, set) => {
    const [warning, ...others] = await warningsOf(set(broad().addClasses(hash)));
    expect(warning).toMatchObject({ code: 'shadowed-rule', rule: 2, class: HashService });
    expect(warning.message).toContain(`HashService was taken by rule 1, and goes without ${setting}.`);
    expect(others).toEqual([]);
  });

  it('warns of an argument that only a lost class takes', async () => {
    const chain = start()
      .fromClasses(HashService, MailService)
      .addClasses(hash)
      .addClasses()
      .withArguments({ rounds: 12 });
    expect(await codesOf(chain)).toEqual(['shadowed-rule']);
  });

  it.each([true, false])('warns of a condition that decides nothing, when it is %s', async (condition) => {
    const interfaces = broad().asSelfWithInterfaces().addClasses(hash);
    const [warning] = await warningsOf(interfaces.asSelfWithInterfaces().when(condition));
    expect(warning).toMatchObject({
      code: 'shadowed-rule',
      message: expect.stringContaining('without when()'),
    });
    expect(await codesOf(interfaces.as(token('Hasher')).when(condition))).toEqual([]);
  });

  it('warns of the arguments of a decorator that is already applied', async () => {
    class Cached {
      static implements = [MailService];
      static inject = [MailService];
      constructor(inner, seconds = 1) {
        Object.assign(this, { inner, seconds });
      }
    }
    const twice = broad().fromClasses(Cached).addDecorators().addDecorators();
    expect(await codesOf(twice.withArguments({ seconds: 60 }))).toEqual(['shadowed-rule']);
    expect(await codesOf(twice)).toEqual([]);
    const narrow = broad()
      .fromClasses(Cached)
      .addDecorators((c) => c.named('Cached'))
      .withArguments({ seconds: 5 });
    expect(await codesOf(narrow.addDecorators().withArguments({ seconds: 60 }))).toEqual([]);
  });

  it('warns when an earlier scan took the class', async () => {
    const [warning] = await warningsOf(
      start().fromClasses(HashService).withScopedLifetime(),
      await filled(broad()),
    );
    expect(warning.message).toContain('taken by another scan');
  });

  const narrow = start().fromClasses(HashService, MailService).addClasses(hash);
  it.each([
    ['it has no settings', broad().withSingletonLifetime().addClasses(hash)],
    ['both rules say the same', broad().withSingletonLifetime().addClasses(hash).withSingletonLifetime()],
    [
      'a broad rule follows a narrow one',
      narrow.withArguments({ rounds: 12 }).addClasses().withScopedLifetime().withArguments({ rounds: 8 }),
    ],
    [
      'it gives the class another key',
      broad().addClasses(hash).withKey('slow').withArguments({ rounds: 12 }),
    ],
    ['it is meant to skip', broad().addClasses(hash).withScopedLifetime().onDuplicate('skip')],
  ])('is quiet when %s', async (_, chain) => {
    expect(await codesOf(chain)).toEqual([]);
  });

  const app = onDisk({ 'shop/caches/price.ts': 'export class PriceCacheService {}' });
  const sources = () => app.start().from('shop');
  const narrowThenWide = [
    [(c) => c.endingWith('Service'), undefined],
    [(c) => c.named('PriceCacheService'), (c) => c.endingWith('Service')],
    [(c) => c.endingWith('CacheService'), (c) => c.endingWith('Service')],
    [(c) => c.endingWith('Service'), (c) => c.inFolder('shop')],
    [(c) => c.inFolder('shop/caches'), (c) => c.inFolder('shop')],
    [(c) => c.inFolder('shop').endingWith('Service'), (c) => c.endingWith('Service')],
  ];
  const twoRules = (first, second) =>
    sources().addClasses(first).withSingletonLifetime().addClasses(second).withScopedLifetime();

  it.each(narrowThenWide)(
    'tells the wider rule by its filter while both have one class (%#)',
    async (narrow, wide) => {
      expect(await rowsOf(twoRules(narrow, wide))).toEqual(['PriceCacheService=PriceCacheService singleton']);
      expect((await rejectionOf(filled(twoRules(wide, narrow)))).code).toBe('shadowed-rule');
    },
  );

  it('tells the wider rule by its source, in one scan or in two', async () => {
    const caches = app.start().from('shop/caches').addClasses().withSingletonLifetime();
    const rest = (chain) => chain.from('shop').addClasses().withScopedLifetime();
    expect(await warningsOf(rest(caches))).toEqual([]);
    expect(await warningsOf(rest(app.start()), await filled(caches))).toEqual([]);
  });

  it('warns of a class that the rule names, though it has others', async () => {
    const chain = start().fromClasses(HashService, MailService).addClasses(hash);
    const named = chain.addClasses((c) => c.named('HashService', 'MailService')).withSingletonLifetime();
    expect(await codesOf(named)).toEqual(['shadowed-rule']);
  });

  it('is not excused by optional()', async () => {
    expect(await codesOf(broad().addClasses(hash).withScopedLifetime().optional())).toEqual([
      'shadowed-rule',
    ]);
  });

  it('says how to state that a class goes without the decorator of a wide rule', async () => {
    const guarded = (filter) => narrow.addClasses(filter).decoratedBy((inner) => ({ inner }));
    const [warning] = await warningsOf(guarded(undefined));
    expect(warning.message).toContain('If this is meant, leave the class out of rule 2 with except().');
    const services = new ServiceCollection();
    expect(
      await warningsOf(
        guarded((c) => c.except(hash)),
        services,
      ),
    ).toEqual([]);
    expect(services.build().get(HashService)).toBeInstanceOf(HashService);
    expect(services.build().get(MailService)).toEqual({ inner: expect.any(MailService) });
  });

  it('is quiet when one scan runs twice', async () => {
    const chain = broad()
      .withArguments({ rounds: 12 })
      .withSingletonLifetime()
      .orderBy(() => 1);
    expect(await warningsOf(chain, await filled(chain))).toEqual([]);
  });
});

describe('onWarning', () => {
  const shadowed = (onWarning) => broad({ onWarning }).addClasses(hash).withScopedLifetime();

  it('logs each warning once when told to', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    await filled(shadowed('log'));
    await filled(shadowed('log'));
    expect(warn.mock.calls).toEqual([[expect.stringContaining('(shadowed-rule)')]]);
    warn.mockRestore();
  });

  it('hands a function the warnings, which the report and the provider hold too', async () => {
    const heard = [];
    const services = new ServiceCollection();
    expect(
      await warningsOf(
        shadowed((warning) => heard.push(warning)),
        services,
      ),
    ).toEqual(heard);
    expect(services.build({ onWarning: 'ignore' }).warnings).toEqual([heard[0]]);
  });

  it('leaves the target unchanged when it throws', async () => {
    const services = new ServiceCollection();
    expect((await rejectionOf(filled(shadowed(undefined), services))).code).toBe('shadowed-rule');
    expect(rows(services)).toEqual([]);
  });
});

it('a rule whose classes all get no service is empty, unless it is optional', async () => {
  expect(await rejectionOf(filled(broad().asMatchingInterface()))).toMatchObject({
    code: 'empty-rule',
    message: expect.stringContaining('HashService: it implements no interface named after it.'),
  });
  expect(await codesOf(broad().asMatchingInterface().optional())).toEqual([]);
  expect(await codesOf(broad().asImplementedInterfaces().asSelf())).toEqual([]);
});

it.each([
  [
    'where',
    () =>
      start()
        .fromClasses(MailService)
        .addClasses((c) => c.where(async () => false)),
  ],
  ['when', () => broad().when(async () => false)],
  ['withKey', () => broad().withKey(async () => 'key')],
  ['orderBy', () => broad().orderBy(() => new Date(0))],
])('%s() refuses an answer that it would misread', async (call, chain) => {
  expect(await rejectionOf(filled(chain()))).toMatchObject({ code: 'invalid-argument', call });
});

const app = onDisk({
  'tsconfig.json': '{ "compilerOptions": { "rootDir": "src", "outDir": "dist" }, "include": ["src"] }',
  'dist/audit.js':
    'export class FileAudit {}\nexport class Till { constructor(audits = []) { this.audits = audits; } }',
  'written/audit.js':
    'export class FileAudit {}\nexport class Till { constructor(audits = []) { this.audits = audits; } }',
  'lib/mail/smtp.ts': 'export interface Mailer {}\nexport class SmtpMailer implements Mailer {}',
  'lib/legacy/old.ts': 'export class OldMailer {}',
  'bus/bus.ts': 'export class BusService {}\nexport class Listeners {}\nexport class SubService {}',
  'guards/guard.ts': `
    import type { Page } from './gone.js';
    export class Guard implements Page { constructor(readonly inner: Page) {} }`,
});
const from = (folder) => app.start({ onWarning: 'ignore' }).from(folder);

describe('compiled TypeScript with no .d.ts', () => {
  const audit = (c) => c.named('FileAudit');
  const needingTypes = [
    ['registers by interface', (sources) => sources.addClasses(audit).asSelfWithInterfaces()],
    ['fills parameters', (sources) => sources.addRoots((c) => c.named('Till'))],
    [
      'filters by interface',
      (sources) => sources.addClasses((c) => c.assignableTo(contract('Audit'))).optional(),
    ],
    ['looks for decorators', (sources) => sources.addDecorators().optional()],
  ];

  it.each(needingTypes)('is a warning for a rule that %s, and plain JavaScript is none', async (_, rule) => {
    const [warning] = await warningsOf(rule(from('dist')));
    expect(warning).toMatchObject({ code: 'missing-declarations', file: 'dist/audit.js' });
    expect(warning.message).toContain('"declaration": true');
    expect(await codesOf(rule(from('written')))).toEqual([]);
  });

  it('is no warning for a rule that needs no types', async () => {
    expect(await codesOf(from('dist').addClasses().withArguments({ audits: [] }))).toEqual([]);
  });

  it('is named in the error that follows', async () => {
    const error = await rejectionOf(
      filled(from('dist').addClasses((c) => c.assignableTo(contract('Audit')))),
    );
    expect(error).toMatchObject({
      code: 'empty-rule',
      message: expect.stringContaining('"declaration": true'),
    });
  });
});

describe('a name that fits nothing', () => {
  it.each([
    ['OldMailer', (rule) => rule((c) => c.except((e) => e.named('OldMailler')))],
    ['Mailer', (rule) => rule((c) => c.except((e) => e.endingWith('Mailler')))],
    ['lib/legacy', (rule) => rule((c) => c.except((e) => e.inFolder('lib/legacyy')))],
    ['Mailer', (rule) => rule((c) => c.except((e) => e.assignableTo(contract('Mailler'))))],
    ['Mailer', (rule) => rule().when({ missing: contract('Mailler') })],
    ['Old*', (rule) => rule((c) => c.except((e) => e.named('Odl*')))],
    ['Old*', (rule) => rule((c) => c.except((e) => e.named('{Odl,Smtp}*')))],
    ['**/legacy', (rule) => rule((c) => c.except((e) => e.inFolder('**/lgeacy')))],
    ['**/legacy', (rule) => rule((c) => c.except((e) => e.inFolder('legacy')))],
    ['lib/legacy', (rule) => rule((c) => c.except((e) => e.inFolder('src/lib/legacy')))],
    ['OldMailer', (rule) => rule((c) => c.named('SmtpMailer', 'OldMailor'))],
    ['OldMailer', (rule) => rule((c) => c.except((e) => e.named('OldMailler'))).optional()],
    ['OldMailer', (rule) => rule((c) => c.named('OldMailler')).when(false)],
  ])('is a warning when it is nearly %s', async (near, make) => {
    const [warning] = await warningsOf(make((filter) => from('lib').addClasses(filter)));
    expect(warning).toMatchObject({ code: 'misspelt-name', rule: 1, near: [near] });
  });

  it.each([
    ['the near name is another word', (rule) => rule((c) => c.except((e) => e.named('SmppMailer')))],
    ['the near folder is another word', (rule) => rule((c) => c.except((e) => e.inFolder('lib/email')))],
    [
      'the near class is left out anyway',
      (rule) => rule((c) => c.inFolder('lib/mail').except((e) => e.named('OldMailers'))),
    ],
    ['the near class is taken anyway', (rule) => rule((c) => c.endingWith('Mailer', 'Mailers'))],
    ['the rule may be empty', (rule) => rule((c) => c.endingWith('Mailers')).optional()],
    ['its contract may have no class', (rule) => rule((c) => c.assignableTo(contract('Mailers'))).optional()],
  ])('is quiet when %s', async (_, make) => {
    expect(await codesOf(make((filter) => from('lib').addClasses(filter)))).toEqual([]);
  });

  it('is quiet about conventions that have no class yet, or none in this build', async () => {
    const filter = (c) => c.named('*Service', '*Listener').except((e) => e.named('Stub*'));
    expect(await codesOf(from('bus').addClasses(filter))).toEqual([]);
  });

  it('is accepted by the handler that its message shows, which accepts no other', async () => {
    const except = (name, options) =>
      app
        .start(options)
        .from('lib')
        .addClasses((c) => c.except((e) => e.named(name)));
    const { message } = await rejectionOf(filled(except('OldMailers', {})));
    const onWarning = new Function(`return ${/onWarning: (.*)/.exec(message)[1]}`)();
    expect(await rowsOf(except('OldMailers', { onWarning }))).toHaveLength(2);
    expect((await rejectionOf(filled(except('OldMailler', { onWarning })))).code).toBe('misspelt-name');
  });

  it('is quiet when nothing comes near, as for a class that is not deployed', async () => {
    const filter = (c) => c.except((e) => e.named('DevSeeder')).except((e) => e.inFolder('lib/fakes'));
    expect(await codesOf(from('lib').addClasses(filter))).toEqual([]);
  });
});

it('a decorator whose interface is behind a broken import is an error', async () => {
  const error = await rejectionOf(filled(from('guards').addDecorators().optional()));
  expect(error).toMatchObject({ code: 'unresolved-type', type: 'Page' });
});

it('a class whose base is from a second copy of a package is a warning, unless it is left out by name', async () => {
  const kit = (folder) => ({
    [`${folder}node_modules/kit/package.json`]: '{ "name": "kit", "type": "module", "main": "index.js" }',
    [`${folder}node_modules/kit/index.js`]: 'export class Job {}',
    [`${folder}node_modules/kit/index.d.ts`]: 'export declare abstract class Job {}',
  });
  const job = (name) => `import { Job } from 'kit';\nexport class ${name} extends Job {}`;
  const site = onDisk({
    ...kit(''),
    ...kit('jobs/sweep/'),
    'jobs/mail.ts': job('Mail'),
    'jobs/sweep/sweep.ts': job('Sweep'),
  });
  const { Job } = await site.load('node_modules/kit/index.js');
  const jobs = (narrow) =>
    site
      .start({ onWarning: 'ignore' })
      .from('jobs')
      .addClasses((c) => narrow(c.assignableTo(Job)));
  expect(await warningsOf(jobs((c) => c))).toMatchObject([
    { code: 'missed-namesake', file: 'jobs/sweep/sweep.ts' },
  ]);
  expect(await warningsOf(jobs((c) => c.except((e) => e.named('Sweep'))))).toEqual([]);
});

describe('the problems of a scan', () => {
  it('come in one error, whatever their kinds, and no module runs', async () => {
    let ran = false;
    class Setup {
      register() {
        ran = true;
      }
    }
    const chain = broad()
      .withArguments({ ronds: 1, slat: 2 })
      .addClasses((c) => c.endingWith('Controller'))
      .fromClasses(classWith('Warm'))
      .eager()
      .fromClasses(Setup)
      .addModules();
    const error = await rejectionOf(filled(chain));
    expect([error.code, ...error.problems.map(({ code }) => code)]).toEqual([
      'scan-failed',
      'empty-rule',
      'unknown-argument',
      'unknown-argument',
      'invalid-mark',
    ]);
    expect(ran).toBe(false);
  });

  it('are a scan-failed error too where one follows from another', async () => {
    const Store = token('Store');
    const chain = broad()
      .addClasses((c) => c.endingWith('Store'))
      .fromClasses(classWith('Cached', { implements: [Store], inject: [Store] }))
      .addDecorators();
    const error = await rejectionOf(filled(chain));
    expect(error).toMatchObject({
      code: 'scan-failed',
      problems: [{ code: 'empty-rule', rule: 2 }, { code: 'nothing-to-decorate' }],
    });
  });
});
