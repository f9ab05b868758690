import { expect, test } from 'vitest';
import { ServiceCollection, contract, scan } from '../../src/index.js';
import * as classes from './fixtures/32f5867-catalog/classes.js';
import frozen from './fixtures/32f5867-catalog/frozen.catalog.js';

// The fixture stands for the catalogs that users have committed. It must never be generated again.
test('a catalog of the first release still wires every kind of parameter', async () => {
  const services = new ServiceCollection();
  const report = await scan()
    .using(frozen)
    .from('classes.js')
    .addClasses((c) => c.endingWith('Store', 'Desk', 'Clock', 'Ticket'))
    .asSelfWithInterfaces()
    .addDecorators()
    .addModules()
    .into(services);
  services.addValue(contract('Note'), 'keyed note', { key: 'k' });
  const provider = services.build();
  const desk = provider.get(classes.Desk);

  expect(desk.clock).toEqual(new classes.Logged(new classes.SystemClock()));
  expect(desk.clock.inner).toBeInstanceOf(classes.SystemClock);
  for (const store of [desk.wallets, desk.later(), desk.lazy.value, await desk.promised, desk.parts.store])
    expect(store).toBeInstanceOf(classes.MemoryStore);
  expect(desk.absent).toBeNull();
  expect(desk.notes.get('k')).toBe('keyed note');
  expect(desk.tickets({ seat: 4 }).seat).toBe(4);
  expect(desk.rest).toHaveLength(1);
  expect(provider.get(classes.Clock)).toBeInstanceOf(classes.Logged);
  expect(provider.get(contract('Wallets'))).toBeInstanceOf(classes.MemoryStore);
  expect(provider.get(contract('Stamp'))).toBe('stamped by Logged');
  expect(report.skipped.map(({ name, line, reason }) => `${name}:${line} ${reason}`)).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^Base:\d+ it is abstract$/),
      expect.stringMatching(/^Private:\d+ its constructor is private/),
      expect.stringMatching(/^Unused:\d+ its name does not end with/),
    ]),
  );
});
