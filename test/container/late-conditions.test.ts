import { scan, token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { moduleNamed, pluginScan } from '../plugins/support.js';
import { classWith, filled } from '../scan/support.js';
import { classNamed, collection, namesOf, problemsOf } from './stand-ins.js';

const [Bus, Step, Store] = ['Bus', 'Step', 'Store'].map((name) => token(name));
const of = (...classes) => scan().fromClasses(...classes);
const when = (name, condition) => classWith(name, { service: { when: condition } });

describe.each([true, false])('a build (validating: %s) judges', (validateOnBuild) => {
  const built = (services) => services.build({ validateOnBuild });

  it('"present" by what came after the scan, and gives the class its place and decorators', async () => {
    const services = await filled(of(classNamed('First'), when('Publish', { present: Bus })).as(Step));
    services.addTransient(Step, classNamed('Last')).decorate(Step, (inner) => inner.constructor.name);
    expect(built(services).getAll(Step)).toEqual(['First', 'Last']);
    expect(built(services.addValue(Bus, {})).getAll(Step)).toEqual(['First', 'Publish', 'Last']);
    expect(built(services.remove(Bus)).getAll(Step)).toEqual(['First', 'Last']);
  });

  it('"missing" so that a fallback gives way to a later scan, and to "skip" by hand', async () => {
    const fallback = of(when('Memory', { missing: Store })).as(Store);
    const scanned = await filled(of(classNamed('Sql')).as(Store), await filled(fallback));
    expect(namesOf(built(scanned).getAll(Store))).toEqual(['Sql']);
    const byHand = (await filled(fallback)).addValue(Store, 'own', { onDuplicate: 'skip' });
    expect(built(byHand).getAll(Store)).toEqual(['own']);
  });

  it('a chain of conditions across scans', async () => {
    const Relay = when('Relay', { present: Bus });
    const Monitor = when('Monitor', { present: Relay });
    const services = await filled(of(Relay).asSelf(), await filled(of(Monitor).asSelf()));
    expect(built(services).has(Monitor)).toBe(false);
    expect(built(services.addValue(Bus, {})).has(Monitor)).toBe(true);
  });
});

it('leaves removed what was removed, and keeps the fallback of the earlier scan', async () => {
  const [one, other] = ['One', 'Other'].map((name) => of(when(name, { missing: Store })).as(Store));
  const services = await filled(other, await filled(one));
  expect(namesOf(services.build().getAll(Store))).toEqual(['One']);
  expect(services.remove(Store).build().has(Store)).toBe(false);
});

it('tells a consumer why a fallback has gone', async () => {
  const Memory = when('Memory', { missing: Store });
  const services = await filled(of(Memory, classNamed('Debugger', Memory)).asSelf());
  expect(problemsOf(services.addValue(Store, {}))[0].message).toContain('only when Store is missing');
});

it('lets a fallback step in for a plugin that is left out', async () => {
  const services = await filled(
    pluginScan({ sql: [classNamed('Sql', Bus)] })
      .addClasses()
      .as(Store),
  );
  await of(when('Memory', { missing: Store }))
    .as(Store)
    .into(services);
  expect(namesOf(services.build({ onWarning: 'ignore' }).getAll(Store))).toEqual(['Memory']);
});

it('stops when a module was skipped for a service that came later', async () => {
  const Events = Object.assign(
    moduleNamed('Events', (each) => each.addValue(Step, 1)),
    { when: { present: Bus } },
  );
  const chain = of(Events).addModules();
  const services = await filled(chain);
  expect(services.build().has(Step)).toBe(false);
  expect(problemsOf(services.addValue(Bus, {}))).toMatchObject([{ code: 'invalid-module', class: Events }]);
  expect((await filled(chain, collection().addValue(Bus, {}))).build().has(Step)).toBe(true);
});
