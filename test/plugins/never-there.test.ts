// Random applications, each wired twice: with its broken plugins, and as if they had never been there.
import fc from 'fast-check';
import { ServiceCollection, token } from 'scanwire';
import { intercept } from 'scanwire/intercept';
import { expect, it } from 'vitest';
import { classWith } from '../scan/support.js';
import { moduleNamed, pluginScan } from './support.js';

const SERVICES = [0, 1, 2].map((at) => token(`S${at}`));
const [Own, Missing] = [token('Own'), token('Missing')];
/** Registered by the host, and shared, so that plugins can replace it by class and give it arguments. */
const Shared = classWith('Shared');

const target = { at: fc.nat(SERVICES.length - 1), key: fc.constantFrom(undefined, undefined, 'k') };
const strategy = fc.constantFrom('append', 'append', 'skip', 'replace', 'replace-class');
const lifetime = fc.constantFrom('singleton', 'transient');
const kinds = ['add', 'add', 'addShared', 'remove', 'decorate', 'decorateSome', 'override', 'intercept'];
const callsOf = (...more) =>
  fc.array(
    fc.record({
      kind: fc.constantFrom(...kinds, 'initialize', 'giveArguments', ...more),
      strategy,
      lifetime,
      ...target,
    }),
    { maxLength: 3 },
  );

/** `looks` adds code and conditions that ask what is registered. Only a running scan can ask them again. */
function applications(faults, looks) {
  const when = fc.constantFrom(undefined, ...(looks ? ['present', 'missing'] : []));
  const calls = looks ? callsOf('fallBack') : callsOf();
  const plugin = fc.record({
    fault: fc.constantFrom(undefined, ...faults),
    classes: fc.array(fc.record({ ...target, when, asks: target.at }), { maxLength: 3 }),
    decorators: fc.array(target.at, { maxLength: 1 }),
    calls,
    /** Its module scans for a plugin of its own, with a class for this service. */
    nests: fc.option(target.at, { freq: 2 }),
  });
  const scan = fc.record({ plugins: fc.array(plugin, { minLength: 1, maxLength: 3 }), strategy, lifetime });
  return fc.record({
    before: calls,
    scans: fc.array(fc.record({ scan, after: calls }), { minLength: 1, maxLength: 2 }),
  });
}

function makeCalls(services, calls, owner) {
  for (const [index, { kind, at, key, strategy: onDuplicate, lifetime }] of calls.entries()) {
    const name = `${owner}${kind}${index}`;
    const service = SERVICES[at];
    const add = lifetime === 'singleton' ? 'addSingleton' : 'addTransient';
    const named = (wrap) => Object.defineProperty(wrap, 'name', { value: name });
    const same = named((inner) => inner);
    ({
      add: () => services[add](service, classWith(name), { key, onDuplicate }),
      addShared: () => services[add](service, Shared, { key, onDuplicate }),
      fallBack: () => services.has(service, key) || services[add](service, classWith(name), { key }),
      remove: () => services.remove(service, key),
      decorate: () => services.tryDecorate(service, same, { key }),
      decorateSome: () => services.tryDecorate(service, same, { key, when: (each) => each.key === key }),
      override() {
        try {
          services.override(service, { class: classWith(name) }, { key });
        } catch (error) {
          expect(error.code).toBe('nothing-to-override');
        }
      },
      intercept: () => intercept(services, (c) => c.named('*add*', 'Impl*'), same, { optional: true }),
      initialize: () => services.addInitializer(service, same),
      giveArguments: () => services.withArguments(classWith(name), { name }),
    })[kind]();
  }
}

function classesOf({ fault, classes, decorators, calls, nests }, name) {
  if (fault === 'import') return null;
  const marked = (type, mark, statics = {}) => classWith(`Impl${name}${type}`, { service: mark, ...statics });
  return [
    ...classes.map(({ at, key, when, asks }, index) =>
      marked(index, { as: SERVICES[at], key, when: when && { [when]: SERVICES[asks] } }),
    ),
    ...decorators.map((at) =>
      classWith(`Wrap${name}`, { implements: [SERVICES[at]], inject: [SERVICES[at]] }),
    ),
    moduleNamed(`Setup${name}`, async (services) => {
      makeCalls(services, calls, name);
      if (nests !== null) {
        const inner = { [`${name}/inner`]: [marked('Inner', { as: SERVICES[nests] })] };
        await pluginScan(inner).addClasses().asMarked().into(services);
      }
      if (fault === 'module') throw new Error('broken');
    }),
    ...(fault === 'mark' ? [marked('Bad', { as: Own, lifetime: 'scoped', eager: true })] : []),
    ...(fault === 'wiring' ? [marked('Bad', { as: Own, key: name }, { inject: [Missing] })] : []),
  ];
}

async function wire({ before, scans }, isThere) {
  const services = new ServiceCollection();
  makeCalls(services, before, 'host');
  for (const [number, { scan, after }] of scans.entries()) {
    const plugins = scan.plugins.flatMap((plugin, at) =>
      isThere(plugin) ? [[`P${number}${at}`, classesOf(plugin, `P${number}${at}`)]] : [],
    );
    await pluginScan(Object.fromEntries(plugins))
      .addClasses((c) => c.named('Impl*'))
      .asMarked()
      .withLifetime(scan.lifetime)
      .onDuplicate(scan.strategy)
      .optional()
      .addModules()
      .optional()
      .addDecorators()
      .optional()
      .into(services);
    makeCalls(services, after, `host${number}`);
  }
  const provider = services.build({ onWarning: 'ignore' });
  const { registrations, initializers, classArguments } = provider['~plan']().contents;
  return {
    failed: provider.failures.map(({ plugin }) => plugin).sort(),
    wiring: {
      registrations: registrations.map((each) => [
        `${each.service.name}#${each.key}=${each.class.name} ${each.lifetime}`,
        ...each.decorators.map(
          (layer) => `${layer.name ?? (layer.class ?? layer.wrap).name} ${layer.lifetime}`,
        ),
      ]),
      initializers: initializers.map(({ run }) => run.name),
      arguments: [...classArguments.values()].flat().map(({ args }) => args.name),
    },
  };
}

it.each([
  ['while it loads, is applied or is wired', ['import', 'mark', 'module', 'wiring', 'wiring'], false],
  ['during a scan whose modules and conditions ask what is registered', ['import', 'mark', 'module'], true],
])('a plugin that fails %s leaves the wiring as if it had never been there', async (_, faults, looks) => {
  const property = fc.asyncProperty(applications(faults, looks), async (application) => {
    const withBroken = await wire(application, () => true);
    const without = await wire(application, ({ fault }) => !fault);
    const broken = application.scans.flatMap(({ scan }, number) =>
      scan.plugins.flatMap(({ fault }, at) => (fault ? `P${number}${at}` : [])),
    );
    expect(withBroken.wiring).toEqual(without.wiring);
    expect(withBroken.failed).toEqual(broken);
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});
