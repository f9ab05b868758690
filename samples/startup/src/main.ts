import { AuditCounter } from './features/audit/sinks.js';
import { OrderService } from './features/orders/order-service.js';
import { report, services } from './services.js';

console.log(`${report}\n`);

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
