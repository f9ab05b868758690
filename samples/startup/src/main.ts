import { ServiceCollection, contract, scan } from 'scanwire';
import { AuditCounter } from './features/audit/sinks.js';
import { CachedOrders } from './features/orders/cached-orders.js';
import { LoggedOrders } from './features/orders/logged-orders.js';
import type { OrderRepository } from './features/orders/order-repository.js';
import { OrderService } from './features/orders/order-service.js';
import { Database } from './shared/database.js';

const services = new ServiceCollection();
// prettier-ignore
const report = await scan(import.meta)
  .from('features/**')
  .addClasses((c) => c.endingWith('Repository')).asImplementedInterfaces().withScopedLifetime()
  .addClasses((c) => c.endingWith('Service')).asSelf().withScopedLifetime()
  .addClasses((c) => c.assignableTo(contract('AuditSink'))).asSelfWithInterfaces().withSingletonLifetime()
  .into(services);
console.log(`${report}\n`);

const orders = contract<OrderRepository>('OrderRepository');
services.decorate(orders, CachedOrders).decorate(orders, LoggedOrders);
services.addAsyncFactory(Database, () => Database.connect('memory://shop'), { lifetime: 'singleton' });

await using provider = await services.buildAsync();
{
  await using scope = provider.createScope();
  await scope.get(OrderService).place('A1', ['tea', 'teapot']);
}
{
  // The log shows both lookups, and the cache beneath it lets only the first reach the database.
  await using scope = provider.createScope();
  console.log(await scope.get(OrderService).receipt('A1'));
  console.log(await scope.get(OrderService).receipt('A1'));
}
console.log(`audit events: ${provider.get(AuditCounter).events}`);
