import { optional, scan, token } from 'scanwire';
import { describe, expect, it, vi } from 'vitest';
import { moduleNamed, pluginScan } from '../plugins/support.js';
import { classWith, filled } from '../scan/support.js';
import { thrownBy } from '../support/errors.js';
import { classNamed, collection, namesOf, problemsOf } from './stand-ins.js';

const Queue = token('Queue');
const Worker = classNamed('Worker', Queue);
const [Kafka, Memory] = ['Kafka', 'Memory'].map((name) => classNamed(name));
const of = (...classes) => scan().fromClasses(...classes);
const modules = (...classes) => of(...classes).addModules();
const queueOf = (services) => services.build().get(Worker).args[0];

async function after(...chains) {
  const services = collection().addTransient(Worker);
  for (const chain of chains) await chain.into(services);
  return services;
}

describe('the classes of two scans', () => {
  const [kafka, memory] = [Kafka, Memory].map((type) => of(type).as(Queue));

  it('are ambiguous for a parameter and for get, and make one list', async () => {
    const services = await after(kafka, memory);
    expect(problemsOf(services)).toMatchObject([{ code: 'ambiguous-service', candidates: [Kafka, Memory] }]);
    const provider = services.remove(Worker).build();
    expect(thrownBy(() => provider.get(Queue)).code).toBe('ambiguous-service');
    expect(namesOf(provider.getAll(Queue))).toEqual(['Kafka', 'Memory']);
  });

  it('are chosen among by prefer and primary in either order, by replace, and by hand', async () => {
    const preferred = kafka.prefer((c) => c.named('Kafka'));
    const primary = of(classWith('Kafka', { service: { primary: true } })).as(Queue);
    for (const chains of [
      [preferred, memory],
      [memory, preferred],
      [primary, memory],
      [memory, primary],
      [memory, kafka.onDuplicate('replace')],
    ])
      expect(queueOf(await after(...chains)).constructor.name).toBe('Kafka');
    expect(queueOf((await after(kafka, memory)).addValue(Queue, 'own'))).toBe('own');
  });

  it('are ambiguous when each scan prefers its own', async () => {
    const [one, other] = [kafka, memory].map((chain) => chain.prefer((c) => c.named('*')));
    expect(problemsOf(await after(one, other))).toMatchObject([{ code: 'ambiguous-service' }]);
  });
});

describe('the registrations of two modules', () => {
  const adding = (value, options?) => moduleNamed(value, (each) => each.addValue(Queue, value, options));

  it('are ambiguous, and the message names both modules', async () => {
    const [problem] = problemsOf(await after(modules(adding('Live'), adding('Preview'))));
    expect(problem.code).toBe('ambiguous-service');
    expect(problem.message).toMatch(/module Live.*module Preview.*dependsOn/s);
  });

  it('are ambiguous across scans, and for factory methods and nested scans', async () => {
    class Factories {
      static factories = { queue: { as: Queue } };
      register() {}
      queue() {}
    }
    const nested = moduleNamed('Nested', (each) => of(Kafka).as(Queue).into(each));
    for (const other of [adding('Preview'), Factories, nested])
      expect(problemsOf(await after(modules(adding('Live')), modules(other)))).toHaveLength(1);
  });

  it('are chosen among by dependsOn, through a third module too, and by replace', async () => {
    const Live = adding('Live');
    const Between = Object.assign(
      moduleNamed('Between', () => {}),
      { dependsOn: [Live] },
    );
    const Preview = Object.assign(adding('Preview'), { dependsOn: [Between] });
    expect(queueOf(await after(modules(Preview, Between, Live)))).toBe('Preview');
    expect(queueOf(await after(modules(Live, adding('Own', { onDuplicate: 'replace' }))))).toBe('Own');
  });

  it('are no rivals when they are alike, or when one module runs the other', async () => {
    const same = ['One', 'Other'].map((name) => moduleNamed(name, (each) => each.addSingleton(Queue, Kafka)));
    expect(queueOf(await after(modules(...same)))).toBeInstanceOf(Kafka);
    const outer = moduleNamed('Outer', async (each) => {
      await modules(adding('Inner')).into(each);
      each.addValue(Queue, 'Outer');
    });
    expect(queueOf(await after(modules(outer)))).toBe('Outer');
  });

  it('are rivals when they give one class different dependencies', async () => {
    const [Local, Remote] = [token('Local'), token('Remote')];
    const Broker = classNamed('Broker', Local);
    const adds = (name, entry) =>
      moduleNamed(name, (each) => each.addSingleton(Queue, Broker, { inject: [entry] }));
    const withBoth = async (...classes) =>
      (await after(modules(...classes))).addValue(Local, 1).addValue(Remote, 2);
    expect(problemsOf(await withBoth(adds('One', Local), adds('Other', Remote)))).toMatchObject([
      { code: 'ambiguous-service' },
    ]);
    expect(
      queueOf(await withBoth(adds('One', optional(Remote)), adds('Other', optional(Remote)))).args,
    ).toEqual([2]);
  });

  it("leave the last to win within one module, and against a scan's class", async () => {
    const twice = moduleNamed('Twice', (each) => each.addValue(Queue, 1).addValue(Queue, 2));
    expect(queueOf(await after(of(Kafka).as(Queue), modules(twice)))).toBe(2);
    expect(queueOf(await after(modules(twice), of(Kafka).as(Queue)))).toBeInstanceOf(Kafka);
  });
});

describe('an isolated plugin', () => {
  const failedIn = (provider) => provider.failures.map(({ plugin, error }) => `${plugin}: ${error.code}`);
  const withRival = () =>
    after(
      of(Kafka).as(Queue),
      pluginScan({ fast: [Memory] })
        .addClasses()
        .as(Queue),
    );

  it("fails when its class competes for the host's parameter, and that is only logged", async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const services = await withRival();
    const provider = services.build();
    expect(provider.get(Worker).args[0]).toBeInstanceOf(Kafka);
    expect(failedIn(provider)).toEqual(['fast: ambiguous-service']);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('plugin-failed')]]);
    expect(thrownBy(() => services.build({ onWarning: 'throw' })).code).toBe('plugin-failed');
    warn.mockRestore();
  });

  it("stays in a list, and does not take the host's direct lookup", async () => {
    const provider = (await withRival()).remove(Worker).build();
    expect(namesOf(provider.getAll(Queue))).toEqual(['Kafka', 'Memory']);
    expect(provider.get(Queue)).toBeInstanceOf(Kafka);
  });

  it('fails for a warning that comes from it, unless a handler takes warnings', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const missRemoval = (each, service) => each.addValue(service, 1, { key: 'main' }).remove(service);
    const plugin = (name) => [moduleNamed(name, (each) => each.addValue(token(name), 1))];
    const careless = (name) => [moduleNamed(name, (each) => missRemoval(each, token(name)))];
    const plugins = { a: plugin('A'), b: careless('B'), c: plugin('C'), d: plugin('D'), e: careless('E') };
    const services = await filled(pluginScan(plugins).addModules());
    expect(failedIn(services.build())).toEqual(['b: nothing-replaced', 'e: nothing-replaced']);
    expect(failedIn(services.build({ onWarning: 'ignore' }))).toEqual([]);
    missRemoval(services, Queue);
    expect(thrownBy(() => services.build())).toMatchObject({ code: 'nothing-replaced', service: Queue });
    warn.mockRestore();
  });
});
