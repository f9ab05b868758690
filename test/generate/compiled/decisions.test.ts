import { describe, expect, it } from 'vitest';
import { Origins } from '../../../src/reader/expressions/origins.js';
import { createLinkingReader } from '../../../src/reader/linking-reader.js';
import { Project } from '../../support/project.js';
import { Application } from './support.js';

const FILES = {
  'lib/guards.ts': `export interface Guard { name: string }
    export class RealGuard implements Guard { name = 'real'; }
    export class OpenGuard implements Guard { name = 'open'; }`,
  'flags.ts': `import { OpenGuard, RealGuard } from './lib/guards.js';
    export const isLocal = process.env.PLACE === 'laptop';
    export const settings = { isLocal, strict: true };
    export const read = (name: string) => process.env[name];
    export const PLACE = process.env.PLACE;
    export const switches = { open: false };
    export const Chosen = isLocal ? OpenGuard : RealGuard;
    export const REGIONS = ['eu', 'us'];`,
};

const START = `import { OpenGuard, RealGuard } from './lib/guards.js'; import * as flags from './flags.js';`;
const byHand = (code) =>
  `const services = new ServiceCollection().addSingleton(RealGuard); ${code}; export default services;`;
const rule = (calls) => `export default lib.addClasses((c) => c.named('RealGuard')).addClasses()${calls};`;
const OPEN = 'services.override(RealGuard, { class: OpenGuard })';
const helper = (body) => ({
  'helper.ts': `import { OpenGuard, RealGuard } from './lib/guards.js'; export function add(services, flag?) { ${body} }`,
});
const moduleWith = (members, before = '') => ({
  'lib/module.ts': `import { OpenGuard } from './guards.js'; import * as flags from '../flags.js';
    export class Pool { constructor(readonly url?: unknown) {} } ${before}
    export class PoolModule { static factories = { open: {} }; ${members} }`,
});

function compile([wiring, more]: [string, object?], profiles?: string[]) {
  return new Application({ ...FILES, ...more, 'wiring.ts': `${START} ${wiring}` }).compile(
    undefined,
    profiles,
  );
}

async function problemsOf(...given: Parameters<typeof compile>) {
  const error = await compile(...given).then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error?.code, error?.message).toBe('not-compilable');
  return error.problems.map(({ message }) => message).join('\n');
}

describe('compiling refuses what another machine may decide otherwise:', () => {
  it.each(
    Object.entries({
      'an imported flag in a condition': [rule('.when(flags.isLocal)')],
      'a member of imported settings': [rule('.when(() => flags.settings.isLocal)')],
      'a function that reads a variable': [rule(`.when(flags.read('PLACE') === 'a')`)],
      'an imported flag in an "if"': [byHand(`if (flags.isLocal) ${OPEN}`)],
      'one before "&&"': [byHand(`flags.isLocal && ${OPEN}`)],
      'one in a switch': [byHand(`switch (flags.read('PLACE')) { case 'a': ${OPEN} }`)],
      'a choice of a class': [
        byHand('services.addSingleton(RealGuard, flags.isLocal ? OpenGuard : RealGuard)'),
      ],
      'a class that another file chose': [byHand('services.addSingleton(RealGuard, flags.Chosen)')],
      'a loop over a list that the output imports too': [
        `import { guards } from './list.js';
        ${byHand(`services.addValue(token('guards'), guards); for (const each of guards) services.addSingleton(each)`)}`,
        { 'list.ts': `${START} export const guards = flags.isLocal ? [] : [OpenGuard];` },
      ],
      'an exported variable that its file assigns again': [
        `import { Used } from './used.js'; ${byHand('services.addSingleton(RealGuard, Used)')}`,
        { 'used.ts': `${START} export let Used = RealGuard; if (flags.isLocal) Used = OpenGuard;` },
      ],
      'an entry of a table': [
        byHand(`services.addSingleton(RealGuard, { a: OpenGuard }[flags.read('PLACE')] ?? RealGuard)`),
      ],
      'a flag that a third file sets': [
        `import * as setup from './setup.js'; void setup; ${byHand(`if (flags.switches.open) ${OPEN}`)}`,
        { 'setup.ts': `import { switches } from './flags.js'; switches.open = !!process.env.PLACE;` },
      ],
      'a flag that a function sets, which is called in a branch': [
        byHand(
          `const on = {}; const set = (it) => { it.open = true; }; if (flags.isLocal) set(on); if (on.open) ${OPEN}`,
        ),
      ],
      'a fallback in a "catch"': [byHand(`try { flags.read('PLACE').trim(); } catch { ${OPEN}; }`)],
      'a helper that takes the collection in an object': [
        byHand(`(({ services }) => { if (flags.isLocal) ${OPEN}; })({ services })`),
      ],
      'a class that keeps the collection': [
        byHand(`class Setup { constructor(private services) {} run() { if (flags.isLocal) this.${OPEN}; } }
          new Setup(services).run()`),
      ],
      'a subclass of the collection': [
        `class Mine extends ServiceCollection { open() { if (flags.isLocal) this.addSingleton(OpenGuard); } }
        const services = new Mine(); services.open(); export default services;`,
      ],
      "an object's method": [
        byHand(`class Part { add(services) { if (flags.isLocal) ${OPEN}; } } new Part().add(services)`),
      ],
      'a method of an object in a list': [
        byHand(`class Part { add(services) { services.addSingleton(OpenGuard); if (flags.isLocal) ${OPEN}; } }
          for (const part of [new Part()]) part.add(services)`),
      ],
      'a variable that a branch sets': [
        byHand(
          'let Used = RealGuard; if (flags.isLocal) Used = OpenGuard; services.addSingleton(RealGuard, Used)',
        ),
      ],
      'a chain that grows in a branch': [
        `let rules = lib.addClasses(); if (flags.isLocal) rules = rules.asImplementedInterfaces(); export default rules;`,
      ],
      'a choice of the export': [
        `const a = lib.addClasses(), b = a.eager; export default flags.isLocal ? b : a;`,
      ],
      'an export from a table': [
        `const rules = { a: lib.addClasses() }; export default rules[flags.read('PLACE') ?? 'a'];`,
      ],
      'a filter': [`export default lib.addClasses((c) => c.where(() => !flags.isLocal));`],
      'a lifetime': [rule(`.withLifetime(flags.read('LIFETIME') ?? 'scoped')`)],
      'a helper that made no call here': [
        `import { add } from './helper.js'; ${byHand('add(services)')}`,
        helper(`if (process.env.PLACE) ${OPEN};`),
      ],
      'a helper that returns early': [
        `import { add } from './helper.js'; ${byHand('add(services)')}`,
        helper(`if (!process.env.PLACE) return; ${OPEN};`),
      ],
      "a helper's parameter": [
        `import { add } from './helper.js'; ${byHand('add(services, flags.isLocal)')}`,
        helper(`if (flag) ${OPEN};`),
      ],
      'a file that adds to a shared collection': [
        `import { services } from './base.js'; import * as fakes from './fakes.js'; void fakes; export default services;`,
        {
          'base.ts': `import { ServiceCollection } from 'scanwire'; export const services = new ServiceCollection();`,
          'fakes.ts': `${START} import { services } from './base.js'; if (flags.isLocal) services.addSingleton(OpenGuard);`,
        },
      ],
      'an "if" in a module\'s register()': [
        'export default lib.addModules();',
        moduleWith(
          'register(s) { if (flags.isLocal) s.addSingleton(OpenGuard); } open(): Pool { return new Pool(); }',
        ),
      ],
      "a module's own condition": [
        'export default lib.addModules();',
        moduleWith('when = !flags.isLocal; register() {} open(): Pool { return new Pool(); }'),
      ],
      'a condition in a static mark': [
        rule(''),
        {
          'lib/fake.ts': `import { isLocal } from '../flags.js'; export class Fake { static service = { when: isLocal }; }`,
        },
      ],
      'a key in a mark that is called': [
        rule(''),
        {
          'lib/fake.ts': `import { service } from 'scanwire'; export class Fake {} service({ key: process.env.PLACE })(Fake);`,
        },
      ],
      'a key that a class holds': [
        rule('.withKey((type) => type.region)'),
        { 'lib/fake.ts': `export class Fake { static region = process.env.PLACE ?? 'eu'; }` },
      ],
      'a key in a mark of your own': [
        `import { Route } from './lib/fake.js'; ${rule('.withKey((type) => Route.of(type)[0])')}`,
        {
          'lib/fake.ts': `import { createMark } from 'scanwire'; export const Route = createMark();
            export class Fake {} Route(process.env.PLACE ?? '/')(Fake);`,
        },
      ],
      'a key that a parameter asks for': [
        byHand(
          `services.addSingleton(OpenGuard, { inject: [optional(keyed(RealGuard, flags.read('PLACE') ?? 'a'))] })`,
        ),
      ],
    }),
  )('%s', async (_, application) => {
    expect(await problemsOf(application)).toMatch(/may differ in another environment.*process\.env/);
  });

  it.each([
    ['the clock', '', 'new Date().getHours() < 12'],
    ['chance', '', 'Math.random() < 2'],
    ['the platform', '', `process.platform === 'win32'`],
    ['the disk', `import { existsSync } from 'node:fs';`, `existsSync('/etc/shop')`],
    ['a global', '', 'globalThis.TESTING === true'],
    ['a constant that a bundler defines', 'declare const DEV: boolean;', `typeof DEV === 'boolean'`],
  ])('a condition on %s', async (_, before, condition) => {
    expect(await problemsOf([`${before} ${rule(`.when(${condition})`)}`])).toContain(
      'A condition may differ',
    );
  });

  it.each(['flags.PLACE', 'process.platform'])('a folder that is named after %s', async (name) => {
    const wiring = `export default lib.from(\`extra/\${${name}}/**\`, { optional: true }).addClasses();`;
    expect(await problemsOf([wiring])).toMatch(`when compiling: \`…\${${name}}…\``);
  });

  it('a static that the wiring module sets for a class', async () => {
    const wiring = `import { Job } from './lib/job.js'; Job.limit = 3; ${rule('')}`;
    const job = 'export class Job { static limit = 1; limit = Job.limit; }';
    expect(await problemsOf([wiring, { 'lib/job.ts': job }])).toContain(
      'Job depends on what the wiring leaves',
    );
  });

  it.each([
    'export const port = process.env.PORT;',
    'const { env } = process; console.assert(env);',
    `import { argv } from 'node:process'; void argv;`,
  ])('a wiring module that has %s', async (read) => {
    expect(await problemsOf([`${read} ${rule('')}`])).toMatch(/reads the environment.*\n.*wiring\.ts:3/);
  });

  it('a variable that feeds the profiles, unless they are named', async () => {
    const wiring = `const place = process.env.PLACE; const profiles = place ? [place] : []; void scan('.', { profiles });`;
    expect(await problemsOf([`${wiring} ${rule('')}`])).toContain('--profile');
    expect(await compile([`${wiring} ${rule('')}`], ['live'])).toContain('new RealGuard()');
    expect(await problemsOf([`${wiring} console.assert(!place); ${rule('')}`], ['live'])).toContain(
      'process.env.PLACE',
    );
  });
});

describe('compiling accepts', () => {
  it.each(
    Object.entries({
      'a constant among settings that vary': [rule('.when(flags.settings.strict)')],
      'a flag that decides nothing of the wiring': [`if (flags.isLocal) console.log('local'); ${rule('')}`],
      'a variable of the environment that another file exports': [`void flags.PLACE; ${rule('')}`],
      'logging of the collection under a flag': [byHand('if (flags.isLocal) console.debug(services)')],
      'a logger that the environment configures': [
        `const log = ((level) => ({ info: () => level }))(flags.PLACE);
        ${rule('.withLifetime(() => { log.info(); return "scoped"; })')}`,
      ],
      'a "catch" that throws again': [
        byHand(
          `try { flags.read('PLACE'); services.addSingleton(OpenGuard); } catch (error) { throw error; }`,
        ),
      ],
      'a change to one instance of a class': [
        `import { Job } from './lib/job.js'; new Job().run(); ${rule('')}`,
        { 'lib/job.ts': 'export class Job { runs = 0; run() { this.runs = this.runs + 1; } }' },
      ],
      'a start under a flag': [byHand('if (flags.isLocal) services.build().get(RealGuard)')],
      "a check of a class's settings": [
        `import { limits } from './lib/job.js'; limits.validate(); ${rule('')}`,
        {
          'lib/job.ts':
            'export const limits = { ...[{ validate() {} }].at(0) }; export class Job { limits = limits; }',
        },
      ],
      "marks and conditions that name a package's class": [
        `import { Writable } from 'node:stream'; ${rule('.when({ missing: Writable })')}`,
        {
          'lib/sink.ts': `import { Readable } from 'node:stream'; import { optional } from 'scanwire';
            export class Sink { static inject = [optional(Readable)]; static service = { when: { missing: Readable } }; }`,
        },
      ],
      'a check that only throws': [`if (flags.isLocal) throw new Error('Not here.'); ${rule('')}`],
      'a method named like one of ours': [
        `import * as other from './other.js'; void other; ${rule('')}`,
        {
          'other.ts': `const my = { when(_) {}, withKey(_) {} }; my.when(process.env.A); my.withKey(process.env.B);`,
        },
      ],
      'a static named like a setting of modules': [
        rule(''),
        {
          'lib/job.ts': 'export class Job { static when = process.env.SCHEDULE; static order = Date.now(); }',
        },
      ],
      "a class with a package's base, whose methods read the environment": [
        rule(''),
        {
          'lib/sink.ts': `import { Writable } from 'node:stream';
            export class Sink extends Writable { static service = {}; constructor() { super(); if (process.env.A) this.cork(); } }`,
        },
      ],
      'keys from a loop': [
        byHand('for (const key of flags.REGIONS) services.addSingleton(OpenGuard, { key })'),
      ],
      'keys that a function works out': [
        `import { basename } from 'node:path'; const slug = (text) => text.replace(/\\W/g, '-');
        ${rule('.withKey((type, { file }) => slug(basename(file) + type.name))')}`,
      ],
      'a condition on the profiles': [rule(`.when(({ profiles }) => !profiles.includes('test'))`)],
      'a value from the environment in a rule that is off': [
        rule(`.when({ profile: 'test' }).withArguments({ url: flags.read('URL') })`),
      ],
    }),
  )('%s', async (_, application) => {
    expect(await compile(application)).toContain('new RealGuard()');
  });
});

describe('a factory method', () => {
  const modules = 'export default lib.addModules();';

  it.each(
    Object.entries({
      'a variable of its file': [
        'register() { url = 1; } open(): Pool { return new Pool(url); }',
        'let url;',
      ],
      'a private field': ['#url; register() { this.#url = 1; } open(): Pool { return new Pool(this.#url); }'],
      'a static': [
        'static url; register() { PoolModule.url = 1; } open(): Pool { return new Pool(PoolModule.url); }',
      ],
      'a field, through other methods': [
        'register() { this.keep(); } keep() { this.url = 1; } read() { return this.url; } open(): Pool { return new Pool(this.read()); }',
      ],
      'a map': [
        `register() { urls.set('a', 1); } open(): Pool { return new Pool(urls.get('a')); }`,
        'const urls = new Map();',
      ],
      'a variable behind two functions': [
        'register() { set(1); } open(): Pool { return new Pool(get()); }',
        'let url; const set = (to) => { url = to; }; const get = () => url;',
      ],
      'an object that a function fills': [
        'register() { fill(state); } open(): Pool { return new Pool(state.url); }',
        'const state = {}; function fill(given) { given.url = 1; }',
      ],
      'an object with a method that sets it up': [
        'register() { client.configure(1); } open(): Pool { return new Pool(client); }',
        'const client = new (class { configure(url) { this.url = url; } })();',
      ],
      'a variable that a constructor reads': [
        'register() { url = 1; } open(): Pool { return new Pool(new Link()); }',
        'let url; class Link { url = url; }',
      ],
      'a global': [
        'register() { globalThis.poolUrl = 1; } open(): Pool { return new Pool(globalThis.poolUrl); }',
      ],
      'another file': [
        'register() { flags.REGIONS.push(1); } open(): Pool { return new Pool(flags.REGIONS); }',
      ],
    }),
  )('is refused when register() leaves it %s', async (_, [members, before]) => {
    expect(await problemsOf([modules, moduleWith(members, before)])).toMatch(
      /PoolModule\.open\(\) depends on what the wiring leaves behind/,
    );
  });

  it.each(
    Object.entries({
      'a field that neither changes': [
        `url = 'a'; register(s) { s.addValue(OpenGuard, 1); void this.url; } open(): Pool { return new Pool(this.url); }`,
      ],
      'the word "this" in a text': [`register() { 'this'; } open(): Pool { return new Pool('this'); }`],
      'other fields': [
        'register() { this.ran = true; } url = 1; open(): Pool { return new Pool(this.url); }',
      ],
      'a log': [
        `register() { log.push(1); } open(): Pool { log.push(2); return new Pool(); }`,
        'const log = [];',
      ],
      'a logger': [
        'register() { logger.info(1); } open(): Pool { return new Pool(logger); }',
        'const logger = new (class { info(_) {} })();',
      ],
      'a value that is made on first need': [
        'register() { load(); } open(): Pool { return new Pool(load()); }',
        'let loaded; const load = () => (loaded ??= {});',
      ],
    }),
  )('compiles when it shares with register() only %s', async (_, [members, before]) => {
    expect(await compile([modules, moduleWith(members, before)])).toContain('.open(');
  });
});

describe('a decision is followed', () => {
  const deciding = (test, far) => [byHand(`if (${test}) ${OPEN}`), { 'flags.ts': far }] as [string, object];

  it('through any number of constants', () => {
    const links = Array.from({ length: 6000 }, (_, at) => `const c${at + 1} = c${at};`).join('\n');
    const project = new Project({
      'far.ts': `const c0 = process.env.PLACE;\n${links}\nexport const last = c6000;`,
    });
    const origins = new Origins(createLinkingReader({ base: project.root }));
    const { node } = origins.exported(project.path('far.ts'), ['last'])!;
    expect(origins.of(node)).toMatchObject({ node: { name: 'process' }, path: ['env', 'PLACE'] });
  });

  it('to each of two members that lie side by side at any depth', async () => {
    const path = 'abcdefghij'.split('');
    const object = path.reduceRight(
      (inner, name) => `{ ${name}: ${inner} }`,
      '{ on: true, local: process.env.PLACE }',
    );
    const far = `const pick = (all) => all.${path.join('.')}.on && all.${path.join('.')}.local;
      export const isLocal = pick(${object});`;
    expect(await problemsOf(deciding('flags.isLocal', far))).toContain('process.env.PLACE');
  });

  it.each(['var a = b, b = a;', 'var a = a?.next;', 'var a = b?.one, b = a?.other;'])(
    'round the circle in %s, and no further',
    async (circle) => {
      expect(await compile(deciding('flags.open', `${circle} export const open = a;`))).toContain(
        'RealGuard',
      );
    },
  );
});
