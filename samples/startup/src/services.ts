import { ServiceCollection, contract, scan } from 'scanwire';
import { CachedOrders } from './features/orders/cached-orders.js';
import { LoggedOrders } from './features/orders/logged-orders.js';
import type { OrderRepository } from './features/orders/order-repository.js';
import { Database } from './shared/database.js';

export const services = new ServiceCollection();
// prettier-ignore
export const report = await scan(import.meta)
  .from('features/**')
  .addClasses((c) => c.endingWith('Repository')).asImplementedInterfaces().withScopedLifetime()
  .addClasses((c) => c.endingWith('Service')).asSelf().withScopedLifetime()
  .addClasses((c) => c.assignableTo(contract('AuditSink'))).asSelfWithInterfaces().withSingletonLifetime()
  .into(services);

const orders = contract<OrderRepository>('OrderRepository');
services.decorate(orders, CachedOrders).decorate(orders, LoggedOrders);
services.addAsyncFactory(Database, () => Database.connect('memory://shop'), { lifetime: 'singleton' });
