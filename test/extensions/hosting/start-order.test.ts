import { ServiceCollection, lazy, scan, token } from 'scanwire';
import { HostedService, startHost } from 'scanwire/hosting';
import { describe, expect, it } from 'vitest';

/** Classes that log their steps. `takes` gives each one's dependencies by name; `~` makes one lazy. */
function classesOf(takes: Record<string, string[]>) {
  const log = [];
  const classes = {};
  for (const name of Object.keys(takes)) {
    classes[name] = class {
      static get inject() {
        return takes[name].map((each) => (each[0] === '~' ? lazy(classes[each.slice(1)]) : classes[each]));
      }
      start = () => log.push(name);
      stop = () => log.push(name.toLowerCase());
    };
  }
  const steps = async (services) => (await (await startHost(services)).stop(), log.splice(0).join(''));
  return { classes, steps };
}

async function hosted(classes, change = (rule) => rule) {
  const services = new ServiceCollection();
  await change(scan().fromClasses(classes).asSelf().as(HostedService).withSingletonLifetime()).into(services);
  return services;
}

describe('hosted services', () => {
  it.each([
    ['keep their order when none takes another', { A: [], B: [], C: [] }, 'ABCcba'],
    ['start after those that they take, and stop before them', { A: ['C'], B: [], C: [] }, 'CABbac'],
    ['wait for one that they take lazily', { A: ['~B'], B: [] }, 'BAab'],
    ['start the one first that a lazy cycle takes at once', { A: ['~B'], B: ['A'] }, 'ABba'],
    ['do so in either order of registration', { B: ['A'], A: ['~B'] }, 'ABba'],
  ])('%s', async (_, takes, expected) => {
    const { classes, steps } = classesOf(takes);
    expect(await steps(await hosted(Object.values(classes)))).toBe(expected);
  });

  it('wait for one that they reach through an ordinary service', async () => {
    const { classes, steps } = classesOf({ A: ['X'], X: ['B'], B: [] });
    expect(await steps((await hosted([classes.A, classes.B])).addTransient(classes.X))).toBe('BAab');
  });

  it('are seen through a factory that passes them on', async () => {
    const { classes, steps } = classesOf({ A: ['B'], B: [] });
    const services = new ServiceCollection();
    for (const type of Object.values(classes))
      services.addSingleton(type).addFactory(HostedService, (provider) => provider.get(type));
    expect(await steps(services)).toBe('BAab');
  });

  it('leave out a class whose other service a test has overridden', async () => {
    const { classes, steps } = classesOf({ A: [], B: [] });
    const Queue = token('Queue');
    const services = await hosted([classes.A]);
    await scan().fromClasses(classes.B).as(Queue, HostedService).withSingletonLifetime().into(services);
    expect(await steps(services.clone().override(Queue, { value: {} }))).toBe('Aa');
    expect(await steps(services)).toBe('ABba');
  });

  it('are refused when a factory gives none', async () => {
    const services = new ServiceCollection().addFactory(HostedService, () => undefined);
    await expect(startHost(services)).rejects.toMatchObject({ code: 'empty-factory' });
  });

  it('keep an order that was given', async () => {
    const { classes, steps } = classesOf({ A: ['B'], B: [] });
    const rank = (type) => (type === classes.A ? 1 : 2);
    expect(await steps(await hosted([classes.B, classes.A], (rule) => rule.orderBy(rank)))).toBe('ABba');
  });
});
