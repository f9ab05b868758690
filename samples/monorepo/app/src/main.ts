import { PlaceOrder } from '@shop/contracts';
import type { Mediator } from '@shop/contracts';
import { ServiceCollection, contract, scan } from 'scanwire';

const services = new ServiceCollection();
// prettier-ignore
const report = await scan(import.meta)
  .fromPackages('@shop/*')
  .addClasses((c) => c.assignableTo(contract('Handler'))).asImplementedInterfaces().withScopedLifetime()
  .addClasses((c) => c.endingWith('Store')).asImplementedInterfaces().withSingletonLifetime()
  .from('.')
  .addClasses((c) => c.endingWith('Mediator')).asImplementedInterfaces().withScopedLifetime()
  .addClasses((c) => c.endingWith('Log')).asImplementedInterfaces().withSingletonLifetime()
  .addDecorators()
  .into(services);
console.log(`${report}\n`);

const provider = services.build();
for (const quantity of [2, 2]) {
  const scope = provider.createScope();
  console.log(await scope.get(contract<Mediator>('Mediator')).send(new PlaceOrder('teapot', quantity)));
  await scope.dispose();
}
await provider.dispose();
