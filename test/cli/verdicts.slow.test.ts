import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { App } from './run.js';

const FILES = {
  'f/shop.ts': `import type { HostedService } from 'scanwire/hosting';
    export interface Till {}
    export interface Shelf {}
    export class CashTill implements Till { constructor() { console.log('made'); } }
    export class TopShelf implements Shelf {}
    export class Restock implements HostedService { start() {} }
    export function warm() {}`,
  'plugins/broken.ts': 'export class {{',
};

const application = (wiring: string) =>
  new App({
    ...FILES,
    'wiring.ts': `import { ServiceCollection, contract, scan } from 'scanwire';
      import { CashTill, TopShelf, warm, type Till } from './f/shop.js';
      const services = new ServiceCollection();
      const from = (options = {}) => scan(import.meta, options).from('f');
      const tills = (c) => c.named('CashTill');
      ${wiring}`,
  });

const misspelt = (options = '') =>
  `from(${options}).addClasses((c) => c.named('CashTill', 'TopShefl')).asSelfWithInterfaces()`;
const ACCEPTING = `{ onWarning(warning) { if (warning.code !== 'misspelt-name') throw warning; } }`;
const IDLE_INITIALIZER = 'services.addSingleton(CashTill).addInitializer(TopShelf, warm);';

function outcomesOf(app: App) {
  const { status, data, stderr } = app.json('check', 'wiring.ts');
  const compiled = app.scanwire('compile', 'wiring.ts', '--out', 'out.ts').status;
  expect([stderr, existsSync(app.path('out.ts'))]).toEqual(['', compiled === 0]);
  return {
    check: status,
    compile: compiled,
    codes: [...data.problems, ...data.warnings].map(({ code }) => code),
  };
}

describe('check fails, and compile refuses,', () => {
  it.each([
    ['a warning of an exported scan', `export default ${misspelt()};`, 'misspelt-name'],
    [
      'one of a scan that the module runs',
      `await ${misspelt()}.into(services); export default services;`,
      'misspelt-name',
    ],
    [
      'one of a scan into something else',
      `await ${misspelt()}.into(new ServiceCollection()); export default services;`,
      'misspelt-name',
    ],
    [
      'one that a function throws',
      `export default ${misspelt('{ onWarning(warning) { throw warning; } }')};`,
      'misspelt-name',
    ],
    [
      'one of the build, which the handler of a scan does not hear',
      `await from({ onWarning: 'ignore' }).addClasses(tills).into(services); ${IDLE_INITIALIZER} export default services;`,
      'unused-initializer',
    ],
    [
      'a misnamed contract',
      `export const till = contract<Till>('Shelf');
      export default from().addClasses((c) => c.named('CashTill', 'TopShelf')).asImplementedInterfaces();`,
      'misnamed-contract',
    ],
    [
      'a hosted class that would never start',
      `export default from().addClasses((c) => c.named('Restock'));`,
      'invalid-hosted-service',
    ],
  ])('on %s', (_, wiring, code) => {
    expect(outcomesOf(application(wiring))).toEqual({ check: 1, compile: 1, codes: [code] });
  });
});

describe('a warning that does not stop the start fails only a strict check:', () => {
  it.each([
    ['one that a function accepts', `export default ${misspelt(ACCEPTING)};`, 'misspelt-name'],
    ['one that is logged', `export default ${misspelt(`{ onWarning: 'log' }`)};`, 'misspelt-name'],
    [
      'one that is ignored',
      `await ${misspelt(`{ onWarning: 'ignore' }`)}.into(services); export default services;`,
      'misspelt-name',
    ],
    [
      "one that the module's own build accepts",
      `${IDLE_INITIALIZER} services.build({ onWarning: 'ignore' }); export default services;`,
      'unused-initializer',
    ],
  ])('%s', (_, wiring, code) => {
    const app = application(wiring);
    expect(outcomesOf(app)).toEqual({ check: 0, compile: 0, codes: [code] });
    const { status, stdout } = app.scanwire('check', 'wiring.ts', '--strict');
    expect([status, stdout]).toEqual([1, expect.stringContaining('This does not stop the start.')]);
  });

  it('a plugin that failed', () => {
    const app = application(
      `export default scan(import.meta).from('plugins/*', { isolate: true }).addClasses();`,
    );
    expect(app.json('check', 'wiring.ts')).toMatchObject({
      status: 0,
      data: { warnings: [{ code: 'plugin-failed', stops: false }] },
    });
    expect(app.scanwire('check', 'wiring.ts', '--strict').status).toBe(1);
  });
});

it('list and graph describe a wiring whose warning stops the start', () => {
  const app = application(`await ${misspelt()}.into(services); export default services;`);
  for (const command of ['list', 'graph'])
    expect(app.scanwire(command, 'wiring.ts')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('CashTill'),
    });
});

it('no command creates an eager singleton for a module that builds, and compiled wiring does', () => {
  const app = application(`const wiring = from().addClasses(tills).withSingletonLifetime().eager();
    await wiring.into(services);
    services.build();
    export default wiring;`);
  for (const command of ['check', 'list', 'generate --out catalog.ts', 'compile --out out.ts'])
    expect(app.scanwire(...command.split(' '), 'wiring.ts')).toMatchObject({ status: 0, stderr: '' });
  app.write({ 'main.ts': `import { createProvider } from './out.js'; await createProvider();` });
  expect([app.run('tsx', 'wiring.ts'), app.run('tsx', 'main.ts')].map((each) => each.trim())).toEqual([
    'made',
    'made',
  ]);
});
