import { PlaceOrder } from '@shop/contracts';
import type { Mediator } from '@shop/contracts';
import { contract } from 'scanwire';
import { report, services } from './services.js';

console.log(`${report}\n`);

const provider = services.build();
for (const quantity of [2, 2]) {
  const scope = provider.createScope();
  console.log(await scope.get(contract<Mediator>('Mediator')).send(new PlaceOrder('teapot', quantity)));
  await scope.dispose();
}
await provider.dispose();
