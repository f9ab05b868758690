import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { repository } from '../support/built-package.js';
import { Project } from '../support/project.js';

let project: Project;
let fromSource: string;

beforeAll(() => {
  project = new Project().install('@types/node');
  cpSync(join(repository, 'samples/startup'), project.root, { recursive: true });
  fromSource = project.run('tsx', 'src/main.ts');
});

test('the sample prints its registrations and then does its work', () => {
  expect(fromSource).toMatchInlineSnapshot(`
    "Service          Class                  Lifetime   File                                          Rule
    PriceRepository  FixedPriceRepository   scoped     features/catalog/price-repository.ts:10       1
    OrderRepository  StoredOrderRepository  scoped     features/orders/stored-order-repository.ts:4  1
    OrderService     OrderService           scoped     features/orders/order-service.ts:5            2
    ConsoleAudit     ConsoleAudit           singleton  features/audit/sinks.ts:3                     3
    AuditSink        ConsoleAudit           singleton  features/audit/sinks.ts:3                     3
    AuditCounter     AuditCounter           singleton  features/audit/sinks.ts:9                     3
    AuditSink        AuditCounter           singleton  features/audit/sinks.ts:9                     3
    7 registrations, 2 skipped, 0 failed

    database: connected to memory://shop
    orders: save A1
    audit: order A1 placed
    orders: find A1
    database: read orders/A1
    order A1 costs 33.50
    orders: find A1
    order A1 costs 33.50
    audit events: 1
    database: closed
    "
  `);
});

test('it draws no warning', () => {
  expect(project.attempt(['tsx', 'src/main.ts'])).toMatchObject({ status: 0, stderr: '' });
});

test('compiled by tsc, with the sources deleted, it registers and does the same', () => {
  project.run('tsc', '-p', '.');
  rmSync(project.path('src'), { recursive: true });
  const withoutPlaces = (output: string) => output.replace(/(\.d)?\.[jt]s:\d+/g, '').replace(/ +/g, ' ');

  expect(withoutPlaces(project.run('dist/main.js'))).toBe(withoutPlaces(fromSource));
});
