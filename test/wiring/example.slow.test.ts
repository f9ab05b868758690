import { readdirSync, rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Project } from '../support/project.js';

const MAIN = `
import { ServiceCollection, contract, scan } from 'scanwire';
import { Database } from './database.js';
import { CachedOrders } from './features/orders/cached-orders.js';
import type { OrderRepository } from './features/orders/order-repository.js';
import { OrderService } from './features/orders/order-service.js';

const url = 'db://orders';
const services = new ServiceCollection();
await scan(import.meta)
  .from('features/**')
  .addClasses((c) => c.endingWith('Repository')).asImplementedInterfaces().withScopedLifetime()
  .addClasses((c) => c.endingWith('Service')).asSelf().withScopedLifetime()
  .addClasses((c) => c.assignableTo(contract('AuditSink'))).asSelfWithInterfaces().withSingletonLifetime()
  .into(services);
services.addAsyncFactory(Database, () => Database.connect(url), { lifetime: 'singleton' });
services.decorate(contract<OrderRepository>('OrderRepository'), CachedOrders);

await using provider = await services.buildAsync(); // reports every wiring mistake at once
await using scope = provider.createScope();
console.log(await scope.get(OrderService).show('7'));
`;

const project = new Project({
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      target: 'es2022',
      lib: ['es2023', 'esnext.disposable'],
      module: 'nodenext',
      types: ['node'],
      strict: true,
      skipLibCheck: true,
      declaration: true,
      outDir: 'dist',
    },
    include: ['src'],
  }),
  'src/main.ts': MAIN,
  'src/database.ts': `export class Database {
    private constructor(readonly url: string) {}
    static async connect(url: string) { return new Database(url); }
    async [Symbol.asyncDispose]() { console.log('closed'); }
  }`,
  'src/features/index.ts': "console.log('connected on import'); export {};",
  'src/features/audit/sinks.ts': `export interface AuditSink { name: string }
    export class FileAudit implements AuditSink { name = 'file'; }
    export class MailAudit implements AuditSink { name = 'mail'; }`,
  'src/features/orders/order-repository.ts':
    'export interface OrderRepository { find(id: string): Promise<string> }',
  'src/features/orders/sql-order-repository.ts': `import type { Database } from '../../database.js';
    import type { OrderRepository } from './order-repository.js';
    export class SqlOrderRepository implements OrderRepository {
      constructor(private db: Database) {}
      async find(id: string) { return this.db.url + '/' + id; }
    }`,
  'src/features/orders/cached-orders.ts': `import type { OrderRepository } from './order-repository.js';
    export class CachedOrders implements OrderRepository {
      constructor(private inner: OrderRepository) {}
      async find(id: string) { return 'cached ' + (await this.inner.find(id)); }
    }`,
  'src/features/orders/order-service.ts': `import type { AuditSink } from '../audit/sinks.js';
    import type { OrderRepository } from './order-repository.js';
    export class OrderService {
      constructor(private orders: OrderRepository, private audit: AuditSink[]) {}
      async show(id: string) { return (await this.orders.find(id)) + ' to ' + this.audit.map((each) => each.name); }
    }`,
}).install('@types/node');
const PRINTED = 'cached db://orders/7 to file,mail\nclosed\n';

describe('an application of plain TypeScript', () => {
  it('runs under tsx', () => expect(project.run('tsx', 'src/main.ts')).toBe(PRINTED));

  it('runs from another directory', () => {
    expect(project.attempt(['tsx', '../main.ts'], { cwd: project.path('src/features') }).stdout).toBe(
      PRINTED,
    );
  });

  it('runs from dist under Node, with the sources beside it', () => {
    project.run('tsc');
    expect(project.run('dist/main.js')).toBe(PRINTED);
  });

  it('says so when a class from dist is asked for and the one from src was scanned', () => {
    project.write({
      'src/mixed.ts': MAIN.replace(
        "'./features/orders/order-service.js'",
        "'../dist/features/orders/order-service.js'",
      ),
    });
    const { stderr } = project.attempt(['tsx', 'src/mixed.ts']);
    expect(stderr).toMatch(/[Aa]nother class .*OrderService.*features\/orders\/order-service\.ts:3/);
  });

  it('runs with only dist deployed', () => {
    rmSync(project.path('src'), { recursive: true });
    rmSync(project.path('tsconfig.json'));
    expect(project.run('dist/main.js')).toBe(PRINTED);
  });

  it('asks for declaration files or a catalog when dist has neither', () => {
    for (const name of readdirSync(project.path('dist'), { recursive: true, encoding: 'utf8' })) {
      if (name.endsWith('.d.ts')) rmSync(project.path('dist', name));
    }
    const { status, stderr } = project.attempt(['dist/main.js']);
    expect(status).toBe(1);
    expect(stderr).toMatch(/\.d\.ts[^]*catalog/);
  });
});
