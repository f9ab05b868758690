import { execSync } from 'node:child_process';
import { cpSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { repository } from '../support/built-package.js';
import { Project } from '../support/project.js';

const sample = join(repository, 'samples/monorepo');
const PACKAGES = ['app', ...readdirSync(join(sample, 'packages')).map((name) => `packages/${name}`)];

/** The table's rows without their File column, then what the application did. */
function parts(printed: string) {
  const [table, work] = printed.split('\n\n');
  const rows = table.split('\n').slice(1, -1);
  return { registrations: rows.map((row) => row.split(/ {2,}/).toSpliced(3, 1).join(' | ')), work };
}

it('gives the same registrations and results from source, and from tsc output with the sources deleted', () => {
  const project = new Project();
  cpSync(sample, project.root, {
    recursive: true,
    filter: (path) => !/node_modules|dist$|\.tsbuildinfo$/.test(path.slice(sample.length)),
  });
  const manifest = JSON.parse(readFileSync(project.path('package.json'), 'utf8'));
  const { scripts } = manifest;
  // The copy gets a built scanwire in place of the link to the checkout.
  project.write({ 'package.json': JSON.stringify({ ...manifest, dependencies: {} }) });
  execSync('npm install --offline --no-audit --no-fund', { cwd: project.root, stdio: 'pipe' });
  project.install('@types/node');

  const fromSource = parts(project.run(...scripts.start.split(' ')));
  expect(fromSource.registrations).toEqual([
    'Handler<OrderPlaced> | ReorderHandler ← LoggingHandler | scoped | 1',
    'Handler<ReserveStock> | ReserveStockHandler ← LoggingHandler | scoped | 1',
    'Handler<OrderPlaced> | ReceiptHandler ← LoggingHandler | scoped | 1',
    'Handler<OrderPlaced> | WarehouseHandler ← LoggingHandler | scoped | 1',
    'Handler<ProductEvent> | WatcherHandler ← LoggingHandler | scoped | 1',
    'Handler<PlaceOrder> | PlaceOrderHandler ← LoggingHandler | scoped | 1',
    'StockStore | MemoryStockStore | singleton | 2',
    'OrderStore | MemoryOrderStore | singleton | 2',
    'Mediator | ProviderMediator | scoped | 3',
    'Log | ConsoleLog | singleton | 4',
  ]);
  const lines = fromSource.work.trimEnd().split('\n');
  expect(lines.filter((line) => line.startsWith('order'))).toEqual([
    'order 1 placed (3 left; receipt 1 written; teapot on the packing list; watchers of teapot told)',
    'order 2 placed (1 left, time to reorder; receipt 2 written; teapot on the packing list; watchers of teapot told)',
  ]);
  expect(lines.slice(0, 6).sort()).toEqual([
    '  log: OrderPlaced -> ReceiptHandler',
    '  log: OrderPlaced -> ReorderHandler',
    '  log: OrderPlaced -> WarehouseHandler',
    '  log: OrderPlaced -> WatcherHandler',
    '  log: PlaceOrder -> PlaceOrderHandler',
    '  log: ReserveStock -> ReserveStockHandler',
  ]);

  project.run(...scripts.build.split(' '));
  expect(parts(project.run(...scripts.start.split(' ')))).toEqual(fromSource);

  for (const folder of PACKAGES) rmSync(project.path(folder, 'src'), { recursive: true });
  const { stdout, stderr } = project.attempt(['app/dist/main.js']);
  expect([parts(stdout), stderr]).toEqual([fromSource, '']);
});
