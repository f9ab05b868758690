/** A small shop. `wiring.ts` is its scan, `services.ts` all of it, and `broken.ts` forgets two things. */
export const SHOP = {
  'src/shared/contracts.ts': `export interface OrderRepository { find(id: string): string }
export interface AuditSink { write(event: string): void }
export interface Mailer { send(): void }`,
  'src/shared/database.ts': `export class Database { constructor() { throw new Error('constructed'); } }`,
  'src/features/orders/sql-order-repository.ts': `import type { OrderRepository } from '../../shared/contracts.js';
import type { Database } from '../../shared/database.js';
export class SqlOrderRepository implements OrderRepository { constructor(db: Database) {} }`,
  'src/features/orders/decorators.ts': `import type { OrderRepository } from '../../shared/contracts.js';
export class CachedOrders implements OrderRepository { constructor(inner: OrderRepository) {} }
export class LoggedOrders implements OrderRepository { constructor(inner: OrderRepository) {} }`,
  'src/features/orders/memory-order-store.ts': `import type { OrderRepository } from '../../shared/contracts.js';
export class MemoryOrderStore implements OrderRepository {}`,
  'src/features/orders/order-service.ts': `import type { AuditSink, Mailer, OrderRepository } from '../../shared/contracts.js';
export class OrderService {
  constructor(orders: OrderRepository, audit: AuditSink[], mailer: Mailer) {}
}`,
  'src/features/audit/sinks.ts': `import type { AuditSink } from '../../shared/contracts.js';
export class ConsoleSink implements AuditSink {}
export class FileSink implements AuditSink {}`,
  'src/legacy/invoice-service.ts': `export class InvoiceService {}`,
  'src/wiring.ts': `import { contract, scan } from 'scanwire';
export default scan(import.meta)
  .from('features/**')
  .addClasses((c) => c.endingWith('Repository')).asImplementedInterfaces().withScopedLifetime()
  .addClasses((c) => c.endingWith('Service')).asSelf().withScopedLifetime()
  .addClasses((c) => c.assignableTo(contract('AuditSink'))).asImplementedInterfaces().withSingletonLifetime();`,
  'src/services.ts': servicesModule(`
  services.addValue(contract('Mailer'), { password: 'hunter2' });
  services.decorate(contract('OrderRepository'), LoggedOrders);`),
  'src/broken.ts': servicesModule(''),
};

function servicesModule(rest: string) {
  return `import { ServiceCollection, contract } from 'scanwire';
import { CachedOrders, LoggedOrders } from './features/orders/decorators.js';
import { Database } from './shared/database.js';
import wiring from './wiring.js';
export default async function () {
  const services = new ServiceCollection();
  await wiring.into(services);
  services.addSingleton(Database);
  services.decorate(contract('OrderRepository'), CachedOrders);${rest}
  return services;
}`;
}

/** 500 services: 49 features of 10 that lean on each other, and 10 shared ones that many need. */
export function largeApp() {
  const shared = 'Logger Clock Config Database Cache Metrics Queue Mailer Tracer Secrets'.split(' ');
  const roles = 'Repository Validator Mapper Policy Pricer Notifier Service Importer Job Controller'.split(
    ' ',
  );
  const areas = 'Order Invoice Stock Refund Review Coupon Parcel'.split(' ');
  const features = ['', 'Draft', 'Bulk', 'Partner', 'Retail', 'Trial', 'Export'].flatMap((kind) =>
    areas.map((area) => kind + area),
  );
  let seed = 1;
  const pick = <Item>(items: Item[]) => items[(seed = (seed * 48271) % 2147483647) % items.length];
  const files: Record<string, string> = {
    'shared/index.ts': shared.map((name) => `export class ${name} {}`).join('\n'),
    'wiring.ts': `import { scan } from 'scanwire';
export default scan(import.meta).from('shared', 'features').addClasses().asSelf()
  .withLifetime((_, { file, name }) => file.startsWith('shared') ? 'singleton' : /Job|Controller/.test(name) ? 'transient' : 'scoped');`,
  };
  for (const [number, feature] of features.entries()) {
    const other = number > 0 && pick(features.slice(0, number));
    const classes = roles.map((role, at) => {
      const needs = ['shared.Logger', `shared.${pick(shared.slice(1))}`];
      if (at > 0) needs.push(feature + pick(roles.slice(0, at)));
      if (other && role === 'Service') needs.push(`other.${other}Service`);
      return `export class ${feature}${role} { constructor(${needs.map((type, n) => `p${n}: ${type}`).join(', ')}) {} }`;
    });
    files[`features/${feature.toLowerCase()}/index.ts`] = [
      `import type * as shared from '../../shared/index.js';`,
      other ? `import type * as other from '../${other.toLowerCase()}/index.js';` : '',
      ...classes,
    ].join('\n');
  }
  return files;
}

/** Text that means something to a shell, a terminal, HTML, Markdown, Mermaid or DOT. */
export const AWKWARD_NAMES = [
  'say "hi" and \'bye\'',
  '</script><script>window.ran = 1</script><!--',
  '<img src=x onerror="window.ran = 1">',
  'a"] --> b["c',
  '"]; x -> y [label="\\N \\l\\',
  '`**bold**` _it_ $$x^2$$ fa:fa-car',
  '&amp; &#65; #quot; #65; style:#f00;',
  '%%{init: {}}%% %% end; direction TB',
  '- item',
  '1. item',
  '__proto__',
  'Größe 注文 🙂',
];

export const CONTROL_NAME = 'two\nlines\u001b[31m\u009b\u202e';
export const CONTROL_NAME_SHOWN = 'two\\nlines\\u001b[31m\\u009b\\u202e';

export const AWKWARD_APP = {
  'awkward.js': `import { ServiceCollection, token } from 'scanwire';
const services = new ServiceCollection();
for (const name of ${JSON.stringify([...AWKWARD_NAMES, CONTROL_NAME])}) services.addValue(token(name), 1, { key: name });
export default services;`,
};
