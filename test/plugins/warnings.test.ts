import { ServiceCollection, contract, token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { classWith, onDisk, rows } from '../scan/support.js';
import { rejectionOf } from '../support/errors.js';
import { pluginScan } from './support.js';

const Command = token('Command');
const Ping = classWith('Ping', { implements: [Command] });
const command = (name, statics = '') => `export class ${name} { ${statics} }`;

/** A scan of the host's `Ping`, and of each file in plugins/. */
const hostOf = (files, options = {}) =>
  onDisk(files).start(options).fromClasses(Ping).from('plugins/*', { isolate: true });

async function outcomeOf(chain) {
  const services = new ServiceCollection();
  const { failures, warnings } = await chain.into(services);
  return {
    registered: rows(services),
    failed: failures.map(({ plugin, error }) => `${plugin}: ${error.code}`),
    warned: warnings.map(({ code }) => code),
  };
}

describe('a warning of the scan that comes from a plugin', () => {
  const beta = command('Beta', "static service = { when: { profile: '!stable' } };");
  const files = { 'plugins/beta.ts': beta, 'plugins/echo.ts': command('Echo') };

  it('fails that plugin, when its condition has nothing to read', async () => {
    expect(await outcomeOf(hostOf(files).addClasses())).toEqual({
      registered: ['Echo=Echo', 'Ping=Ping'],
      failed: ['plugins/beta.ts: missing-context'],
      warned: [],
    });
  });

  it('fails it even where only addRoots had a look at the class', async () => {
    const chain = onDisk({
      'host/shell.ts': `export interface Tool {}
        export class Shell { constructor(readonly tools: Tool[]) {} }`,
      'plugins/trace.ts': `import type { Tool } from '../host/shell.js';
        export class Trace implements Tool { static service = { when: { config: 'trace' } }; }`,
    })
      .start()
      .from('host')
      .from('plugins/*', { isolate: true })
      .addRoots((c) => c.named('Shell'));
    expect((await outcomeOf(chain)).failed).toEqual(['plugins/trace.ts: missing-context']);
  });

  it('stays a warning where warnings do not stop the start', async () => {
    const outcome = await outcomeOf(hostOf(files, { onWarning: 'ignore' }).addClasses());
    expect(outcome).toMatchObject({ failed: [], warned: ['missing-context'] });
  });

  it("does not hide the host's own", async () => {
    const chain = hostOf(files).addClasses().when({ profile: '!test' });
    expect((await rejectionOf(outcomeOf(chain))).code).toBe('missing-context');
  });

  it('fails the plugin whose class would go without a decorator', async () => {
    const chain = hostOf({ 'plugins/echo.ts': command('Echo') })
      .addClasses((c) => c.inFolder('plugins'))
      .addClasses()
      .decoratedBy((inner) => inner);
    expect(await outcomeOf(chain)).toMatchObject({
      registered: ['Ping=Ping'],
      failed: ['plugins/echo.ts: shadowed-rule'],
    });
  });

  it('fails each plugin that was compiled without its types', async () => {
    const map = '{ "sources": ["plugin.ts"] }';
    const chain = hostOf({
      'plugins/a.js': command('A'),
      'plugins/a.js.map': map,
      'plugins/b.js': command('B'),
      'plugins/b.js.map': map,
    })
      .addClasses()
      .asSelfWithInterfaces();
    expect(await outcomeOf(chain)).toMatchObject({
      registered: ['Ping=Ping', 'Command=Ping'],
      failed: ['plugins/a.js: missing-declarations', 'plugins/b.js: missing-declarations'],
    });
  });

  it('fails the plugin that a misspelt exception was meant for', async () => {
    const chain = hostOf({ 'plugins/wipe.ts': command('WipeDisk') }).addClasses((c) =>
      c.except((e) => e.named('WipeDsik')),
    );
    expect(await outcomeOf(chain)).toMatchObject({
      registered: ['Ping=Ping'],
      failed: ['plugins/wipe.ts: misspelt-name'],
    });
  });

  it('fails the plugin that a misspelt exclusion was meant for', async () => {
    const files = {
      'plugins/echo/echo.ts': command('Echo'),
      'plugins/pay/drafts/refund.ts': command('Refund'),
    };
    const chain = onDisk(files).start().from('plugins/*', '!**/darfts', { isolate: true }).addClasses();
    expect(await outcomeOf(chain)).toMatchObject({
      registered: ['Echo=Echo'],
      failed: ['plugins/pay: idle-exclusion'],
    });
  });

  it('fails the plugin whose classes are all that a rule has, if none gets a service', async () => {
    const chain = hostOf({ 'plugins/echo.ts': command('Echo') })
      .addClasses((c) => c.inFolder('plugins'))
      .asImplementedInterfaces();
    expect((await outcomeOf(chain)).failed).toEqual(['plugins/echo.ts: empty-rule']);
  });
});

it.each([
  ['throws', `${command('Pings')}\nexport interface Audit {}\nthrow new Error('no');`],
  ['does not parse', 'export class Pings {'],
])("a plugin that %s draws no warning upon the host's rules", async (_, text) => {
  const chain = hostOf({ 'plugins/pings.ts': text })
    .addClasses((c) => c.named('Pings'))
    .addClasses((c) => c.except((e) => e.named('Pings')).except((e) => e.assignableTo(contract('Audit'))))
    .asImplementedInterfaces()
    .prefer((c) => c.named('Pings'));
  const { registered, failed, warned } = await outcomeOf(chain);
  expect({ registered, failed: failed.length, warned }).toEqual({
    registered: ['Command=Ping'],
    failed: 1,
    warned: [],
  });
});

it('a fallback class steps in for a plugin that the build leaves out', async () => {
  const Spare = classWith('Spare', { service: { as: Command, when: { missing: Command } } });
  const Needy = classWith('Needy', { inject: [token('Absent')], service: { as: Command } });
  const services = new ServiceCollection();
  await pluginScan({ needy: [Needy] })
    .fromClasses(Spare)
    .addClasses()
    .asMarked()
    .into(services);
  expect(services.build({ onWarning: 'ignore' }).get(Command)).toBeInstanceOf(Spare);
});
