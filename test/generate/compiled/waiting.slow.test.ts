// Only a real process runs out of work, so each scenario has one of its own.
import { beforeAll, describe, expect, it } from 'vitest';
import { Project } from '../../support/project.js';

const project = new Project({
  'parts.js': `import { ServiceProvider } from 'scanwire';
    export const script = {};
    export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
    export class Prices { static inject = [ServiceProvider]; constructor(provider) { this.provider = provider; } }
    export class Report { static inject = [Prices]; constructor(prices) { this.prices = prices; } }
    export class Round { static inject = [ServiceProvider]; constructor(provider) { this.provider = provider; } }
    export const load = (prices, handed) => script.load?.(prices.provider, handed);
    export const again = async (round) => void [await null, await round.provider.getAsync(Round)];`,
  'wiring.js': `import { ServiceCollection } from 'scanwire';
    import { Prices, Report, Round, again, load } from './parts.js';
    export default new ServiceCollection().addScoped(Prices).addScoped(Report).addTransient(Round)
      .addInitializer(Prices, load).addInitializer(Round, again);`,
  'main.js': `import { Prices, Report, Round, script, sleep } from './parts.js';
    const [kind, scenario] = process.argv.slice(2);
    const provider = kind === 'compiled' ? await (await import('./compiled.js')).createProvider() : (await import('./wiring.js')).default.build();
    const scope = provider.createScope();
    const events = [];
    const busy = setTimeout(() => events.push('other work'), 300);
    script.load = {
      handed: async (_, handed) => void [await null, await handed.getAsync(Report)],
      injected: async (injected) => void [await null, await injected.getAsync(Report)],
      captured: async () => void [await sleep(1), await scope.getAsync(Report)],
      background: async (injected) => void [(async () => events.push((await injected.getAsync(Report), 'report')))(), await sleep(600)],
    }[scenario];
    events.push(await scope.getAsync(scenario === 'endless' ? Round : Prices).then(() => 'made', (error) => error.code));
    clearTimeout(busy);
    await sleep(1);
    console.log(events.join(', '));`,
});

beforeAll(() => {
  project.install().run('node_modules/scanwire/dist/cli.js', 'compile', 'wiring.js', '--out', 'compiled.js');
});

describe.each(['container', 'compiled'])('waiting, in a process with %s wiring', (kind) => {
  it.each([
    ['a loop through the provider that an initializer is handed fails at once', 'handed', 'cycle'],
    ['an endless recursion of transients fails without waiting', 'endless', 'cycle'],
    [
      'a loop through an injected provider fails when all other work is done',
      'injected',
      'other work, cycle',
    ],
    ['so does one through a provider in a variable', 'captured', 'other work, cycle'],
    ['a lookup in the background of a slow initializer is sound', 'background', 'other work, report, made'],
  ])('%s', (_, scenario, events) => {
    expect(project.attempt(['main.js', kind, scenario])).toEqual({
      status: 0,
      stdout: `${events}\n`,
      stderr: '',
    });
  });
});
