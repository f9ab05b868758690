import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { ask, inputsOf, worlds } from '../../container/random-worlds.js';
import { ReferenceContainer, Workshop, idOf } from '../../container/reference-model.js';
import { idle } from '../../container/stand-ins.js';
import { Project } from '../../support/project.js';
import { livelySource, livelyWorlds } from './lively-worlds.js';
import { Application } from './support.js';
import { complaints } from './type-check.js';

const text = (value) => JSON.stringify(value) ?? 'undefined';

/** A random world as the source of an application. Its factories are methods of modules, and it has no closure. */
function sourceOf({ registrations, decorators, overrides, isAsync }) {
  const entry = ({ service, key, how }) => {
    if (how === 'all') return `all(S${service}, ${text(key)})`;
    const one = `keyed(S${service}, ${text(key ?? null)})`;
    return how === 'optional' ? `optional(${one})` : one;
  };
  const typeOf = ({ service, how }) => `S${service}${{ one: '', optional: ' | undefined', all: '[]' }[how]}`;
  const entries = ({ needs, takesInput }) => [
    ...needs.map(entry),
    ...(takesInput ? ['input("secret")'] : []),
  ];
  const classOf = (part) => {
    const { name, service, needs, takesInput, isNested } = part;
    const types = [...needs.map(typeOf), ...(takesInput ? ['object'] : [])];
    const parameters = isNested ? [`{ items: [${types}] }`] : types;
    return `export class ${name} {
      ${isNested ? '' : `static inject = [${entries(part)}];`}
      readonly service = ${service};
      constructor(${parameters.map((type, at) => `p${at}: ${type}`)}) {
        Object.assign(this, run.make(${text(name)}, [${parameters.map((_, at) => `p${at}`)}]));
      }
    }`;
  };
  const lookup = ({ service, key, how }) => {
    const args = `(S${service}, ${text(key)})`;
    if (!isAsync) return `from.${{ one: 'get', optional: 'tryGet', all: 'getAll' }[how]}${args}`;
    if (how === 'optional') return `from.has${args} ? await from.getAsync${args} : undefined`;
    return `await from.${how === 'all' ? 'getAllAsync' : 'getAsync'}${args}`;
  };
  // The later of two modules wins only by depending on the other.
  const modules = registrations.filter((each) => each.isFactory).map(({ name }) => name);
  const moduleOf = ({ name, service, key, lifetime, needs }) => `export class ${name} {
    static dependsOn: unknown[] = [${modules[modules.indexOf(name) - 1] ?? ''}];
    static factories = { make: { as: S${service}, key: ${text(key)}, lifetime: ${text(lifetime)}, inject: [ServiceProvider] } };
    register() {}
    ${isAsync ? 'async ' : ''}make(from: ServiceProvider) {
      void from;
      return { service: ${service} as const, ...run.make(${text(name)}, [${needs.map(lookup)}]) };
    }
  }`;
  const add = (part) => {
    const { name, service, key, lifetime, isFactory, isNested, dispose } = part;
    if (isFactory) return `await scan().fromClasses(app.${name}).addModules().into(services);`;
    const args = isNested ? `args: { p0: { items: [${entries(part).map((each) => `use(${each})`)}] } },` : '';
    const options = `{ key: ${text(key)}, ${args} ${dispose === false ? 'dispose: false' : ''} }`;
    return `services.add${lifetime[0].toUpperCase()}${lifetime.slice(1)}(S${service}, app.${name}, ${options});`;
  };
  return {
    'lib/app.ts': [
      `import { ServiceProvider, all, input, keyed, optional, token } from 'scanwire';
      void [ServiceProvider, all, input, keyed, optional];
      export const run = { make: (_name: string, _args: unknown[]): object => ({}) };`,
      ...[0, 1, 2, 3].map(
        (at) => `type S${at} = { service: ${at} }; export const S${at} = token<S${at}>('S${at}');`,
      ),
      ...[...registrations, ...overrides].map((each) => (each.isFactory ? moduleOf(each) : classOf(each))),
      ...decorators.map((each) =>
        classOf({ ...each, needs: [{ service: each.service, how: 'one' }, ...each.needs] }),
      ),
    ].join('\n'),
    'wiring.ts': [
      `import * as app from './lib/app.js';
      const { S0, S1, S2, S3 } = app;
      const services = new ServiceCollection();`,
      ...registrations.map(add),
      ...decorators.map(
        ({ name, service, key, lifetime }) =>
          `services.tryDecorate(S${service}, app.${name}, ${text({ key, lifetime })});`,
      ),
      ...overrides.map(
        ({ name, service, key, decorators }) => `if (services.has(S${service}, ${text(key)}))
          services.override(S${service}, { class: app.${name} }, ${text({ key, decorators })});`,
      ),
      'export default services;',
    ].join('\n'),
  };
}

const project = new Project();
const drawn = fc.sample(worlds, { seed: 1, numRuns: 1000 });
const isValid = (world) => new ReferenceContainer(world).isValid;
const withApplication = (prefix) => (world, at) => ({
  world,
  application: new Application(sourceOf(world), prefix + at, project),
});
const valid = drawn.filter(isValid).slice(0, 200).map(withApplication('valid'));

beforeAll(async () => {
  for (const { application } of valid) await application.compile();
});

const outcomeOf = (work) => (async () => work())().then(idOf, (error) => error.code ?? Promise.reject(error));

/** All that is made, given, thrown and disposed. `together` starts all the requests before any has finished. */
async function logOf({ world, application }, start, together = false) {
  const app = await application.load('lib/app.ts');
  const workshop = new Workshop(world.failures);
  app.run.make = (name, args) => workshop.make(name, args);
  let provider;
  workshop.log.push(await outcomeOf(async () => void (provider = await start())));
  if (!provider) return workshop.log;
  const scopes = [provider.createScope(), provider.createScope(), provider];
  // The application has tokens of its own, under the same names.
  const translating = (scope) =>
    new Proxy(scope, { get: (_, method) => (token, key) => scope[method](app[token.name], key) });
  const request = ([at, need]) => outcomeOf(() => ask(translating(scopes[at]), need, world.isAsync));
  if (together) await Promise.all(world.requests.map(request));
  else for (const each of world.requests) workshop.log.push(await request(each));
  for (const scope of scopes)
    workshop.log.push(await scope.dispose().catch((error) => error.problems.length));
  return workshop.log;
}

const compiled = async ({ world, application }) =>
  (await application.load('services.ts')).createProvider(inputsOf(world));

it('a random graph makes, shares, fails and disposes in compiled wiring exactly as in the container', async () => {
  const lines = [];
  for (const each of valid) {
    const expected = await logOf(each, () => each.application.container(inputsOf(each.world)));
    expect(await logOf(each, () => compiled(each)), each.application.path('.')).toEqual(expected);
    lines.push(...expected);
  }
  for (const kind of [/^make/, /^dispose/, /^injected/, /^scoped-from-root/, /^missing-service/])
    expect(lines.filter((line) => kind.test(line)).length, `${kind}`).toBeGreaterThan(20);
});

it('under overlapping requests it makes each singleton once, and disposes all that it made, once', async () => {
  for (const each of valid.filter(({ world }) => world.isAsync)) {
    const log = await logOf(each, () => compiled(each), true);
    const idsIn = (verb) =>
      log.flatMap((line) => (`${line}`.startsWith(verb) ? line.match(/\w+#\d+/)[0] : []));
    const isBorrowed = (id) =>
      each.world.registrations.some(({ name, dispose }) => dispose === false && id.startsWith(`${name}#`));
    expect(
      idsIn('dispose')
        .filter((id) => !isBorrowed(id))
        .sort(),
    ).toEqual(
      idsIn('make')
        .filter((id) => !isBorrowed(id))
        .sort(),
    );
    for (const { name } of each.world.registrations.filter(({ lifetime }) => lifetime === 'singleton'))
      expect(idsIn('make').filter((id) => id.startsWith(`${name}#`)).length).toBeLessThan(2);
  }
});

it('the compiled files of random graphs pass the strictest settings of the compiler', () => {
  expect(complaints(valid.map(({ application }) => application.path('services.ts')))).toEqual([]);
});

it('a random graph that the container rejects is not compiled', async () => {
  const invalid = drawn.filter((world) => !isValid(world)).slice(0, 20);
  for (const { application } of invalid.map(withApplication('invalid')))
    await expect(application.compile()).rejects.toMatchObject({ code: 'invalid-wiring' });
  expect(invalid).toHaveLength(20);
});

describe('random graphs with every form of parameter and kind of function', () => {
  const lively = fc
    .sample(livelyWorlds, { seed: Number(process.env.SEED ?? 1), numRuns: 120 })
    .map((world, at) => ({
      world,
      application: new Application(livelySource(world), `lively${at}`, project),
    }));

  beforeAll(async () => {
    for (const { application } of lively) await application.compile();
  });

  /** Every event in its order. No request waits for the one before it. */
  async function eventsOf({ world, application }, start) {
    const app = await application.load('lib/app.ts');
    const workshop = new Workshop(world.failures);
    const { log } = workshop;
    const record = (text, work) => outcomeOf(work).then((outcome) => log.push(`${text} gave ${outcome}`));
    const postponed = [];
    app.run.make = (...args) => workshop.make(...args);
    // Background work that starts more of itself has to end somewhere.
    let budget = 150;
    app.run.note = (text, work, atOnce) =>
      budget-- > 0 && (atOnce ? record(text, work) : postponed.push([text, work]));

    const provider = await start(app.inputs).catch((error) => void log.push(`start gave ${error.code}`));
    const scopes = provider ? [provider.createScope(), provider.createScope(), provider] : [];
    const end = (at) => record(`ending ${at}`, () => scopes[at].dispose());
    for (const [at, { scope, call, service, ticks }] of provider ? world.requests.entries() : []) {
      if (at === world.earlyEnd) void end(0);
      void record(`request ${at}`, () => scopes[scope][call](app[`S${service}`]));
      await app.pause(ticks);
    }
    await idle();
    for (const [text, work] of postponed.splice(0)) void record(text, work);
    await idle();
    for (const at of scopes.keys()) await end(at);
    return log;
  }

  it('construct, fail and dispose in one order, in the container and in compiled wiring', async () => {
    const events = [];
    for (const each of lively) {
      const { application } = each;
      const services = await application.collection();
      const { createProvider } = await application.load('services.ts');
      const expected = await eventsOf(each, async (inputs) =>
        services.buildAsync({ inputs, onWarning: 'ignore' }),
      );
      const actual = await eventsOf(each, async (inputs) => createProvider(inputs));
      expect(actual, application.path('.')).toEqual(expected);
      events.push(...expected);
    }
    const kinds = [
      /^make D/,
      / for:/,
      /^I\d/,
      /^end /,
      /^dispose/,
      /cycle$/,
      /disposed$/,
      /async-service$/,
      /injected$/,
      /empty-factory$/,
    ];
    for (const kind of kinds)
      expect(events.filter((event) => kind.test(event)).length, `${kind}`).toBeGreaterThan(10);
  });

  it('pass the strictest settings of the compiler', () => {
    expect(complaints(lively.slice(0, 50).map(({ application }) => application.path('services.ts')))).toEqual(
      [],
    );
  });
});
