import { describe, expect, test } from 'vitest';
import { ServiceCollection, input, keyed, scan, token, use } from '../../src/index.js';
import { messageOf, show } from '../../src/model/errors.js';
import { Project } from '../support/project.js';

/** Like the settings that a validator gives: reading a key that they lack throws. */
function strict(values: object = { port: 80 }) {
  return new Proxy(values, {
    get(target, key) {
      if (!Object.hasOwn(target, key)) throw new ReferenceError(`No setting ${String(key)}`);
      return target[key];
    },
  });
}

class Clock {}

class Server {
  constructor(settings) {
    this.settings = settings;
  }
}

const SETTINGS = token('Settings');
const settings = strict();

function scanned(chain) {
  const services = new ServiceCollection();
  chain.intoSync(services);
  return services.build();
}

// `toBe` would itself read unknown keys of an object that it has to print.
const expectSettings = (value) => expect(value === settings, 'the very settings').toBe(true);

describe('an object that throws on unknown keys', () => {
  test.each([
    ['a value', (services) => services.addValue(SETTINGS, settings)],
    ['the result of a factory', (services) => services.addFactory(SETTINGS, () => settings)],
    ['an input', (services) => services.addValue(SETTINGS, input('settings'))],
    ['an override', (services) => services.addValue(SETTINGS, 0).override(SETTINGS, { value: settings })],
  ])('is injected as %s', async (kind, add) => {
    const services = add(new ServiceCollection()).addSingleton(Server, { inject: [SETTINGS] });
    const provider = services.build({ inputs: kind === 'an input' ? { settings } : {} });
    expectSettings(provider.get(Server).settings);
    await provider.dispose();
  });

  test('is passed as a named argument', () => {
    const args = { settings };
    const providers = [
      new ServiceCollection().addSingleton(Server, { args }).build(),
      new ServiceCollection().addSingleton(Server).withArguments(Server, args).build(),
      scanned(scan().fromClasses(Server).withArguments(args)),
    ];
    for (const provider of providers) expectSettings(provider.get(Server).settings);
    expectSettings(new ServiceCollection().build().create(Server, args).settings);
  });

  test('is passed inside a named argument, beside a use()', () => {
    const args = { settings: { all: [settings], clock: use(Clock) } };
    const made = scanned(scan().fromClasses(Server, Clock).withArguments(args)).get(Server);
    expectSettings(made.settings.all[0]);
    expect(made.settings.clock).toBeInstanceOf(Clock);
  });

  test('gives all the named arguments, directly or from a function', () => {
    const args = strict({ settings: 'given' });
    for (const given of [args, () => args])
      expect(scanned(scan().fromClasses(Server).withArguments(given)).get(Server).settings).toBe('given');
  });

  test('is a key', () => {
    for (const key of [settings, () => settings]) {
      const services = new ServiceCollection().addSingleton(Server, { inject: [keyed(Clock, settings)] });
      const report = scan().fromClasses(Clock).withKey(key).intoSync(services);
      expect(String(report)).toContain('an object');
      const provider = services.build();
      expect(provider.get(Server).settings).toBeInstanceOf(Clock);
      expect(provider.getAll(Clock, settings)).toHaveLength(1);
      expect(() => provider.get(Server, settings)).toThrow('Server with an object key');
    }
  });

  test.each([
    [{ config: 'port' }, true],
    [{ config: 'port', equals: 80 }, true],
    [{ config: 'mail.host' }, true],
    [{ config: 'absent' }, false],
    [{ config: 'mail.absent' }, false],
    [{ config: 'mail', equals: 'smtp' }, false],
  ])('is the config of the condition %j', (condition, holds) => {
    const config = strict({ port: 80, mail: strict({ host: 'smtp' }) });
    expect(scanned(scan(undefined, { config }).fromClasses(Clock).when(condition)).has(Clock)).toBe(holds);
  });

  test('is passed over among the exports of a module, and as a module', () => {
    const modules = { 'a.js': { settings, Clock }, 'b.js': { default: settings }, 'c.js': settings };
    expect(scanned(scan().fromModules(modules).addClasses()).has(Clock)).toBe(true);
  });

  test('is passed over among the exports of a file', async () => {
    const make = `new Proxy({ port: 80 }, { get(own, key) { if (key in own) return own[key]; throw new Error('unknown key'); } })`;
    const project = new Project({
      'app/a.cjs': `const build = () => ({ settings: ${make}, Mailer: class Mailer {} }); module.exports = build();`,
      'app/b.mjs': `const make = () => ${make}; export const Settings = make(); export default make(); export class Store {}`,
    });
    const classes = await scan(project.root, { cache: false }).from('app').addClasses().classes();
    expect(classes.map(({ name }) => name)).toEqual(['Mailer', 'Store']);
  });

  test('may be what a module gives, or throws', () => {
    const moduleThat = (register) =>
      scan()
        .fromClasses(
          class Setup {
            register() {
              return register();
            }
          },
        )
        .addModules();
    expect(moduleThat(() => settings).intoSync(new ServiceCollection()).modules).toHaveLength(1);
    expect(() =>
      scanned(
        moduleThat(() => {
          throw settings;
        }),
      ),
    ).toThrow('Setup failed: an object');
  });

  test.each([
    ['a service', () => new ServiceCollection().addValue(settings, 1)],
    ['a class', () => new ServiceCollection().addSingleton(settings)],
    ['a dependency', () => new ServiceCollection().addSingleton(Server, { inject: [settings] })],
    ['a replacement', () => new ServiceCollection().override(SETTINGS, settings)],
    ['a factory', () => new ServiceCollection().override(SETTINGS, { factory: settings })],
    ['a catalog', () => scan().using(settings)],
    [
      'a mark',
      () =>
        scan()
          .fromClasses(Clock)
          .addClasses((c) => c.withMark(settings)),
    ],
    ['a target', () => scan().fromClasses(Clock).intoSync(settings)],
  ])('is refused in our own words as %s', (_, call) => {
    expect(call).toThrow(/needs .*, but got an object/);
  });

  test('does not keep a promise behind a forwarding proxy from being recognised', () => {
    const promise = new Proxy({}, { get: (_, key) => (key === 'then' ? () => {} : undefined) });
    expect(() => scan().fromClasses(Server).withArguments(promise)).toThrow('must not be async');
  });

  test('can be named in a message', () => {
    expect(show(settings)).toBe('an object');
    expect(messageOf(settings)).toBe('an object');
  });
});
