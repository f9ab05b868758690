import { ServiceCollection, contract, scan } from 'scanwire';
import { Reviewer } from './host/reviewer.js';

const services = new ServiceCollection();
const report = await scan(import.meta)
  .from('host')
  .addClasses()
  .asSelfWithInterfaces()
  .withSingletonLifetime()
  // A plugin runs with all the rights of this process: `isolate` contains its failures, not its powers.
  .from('plugins/*', { isolate: true })
  .addClasses((c) => c.assignableTo(contract('TextCheck')))
  .asImplementedInterfaces()
  .into(services);
console.log(`${report}\n`);

await using provider = await services.buildAsync();
const text = process.argv[2] ?? 'Plugins are discovered, not listed.';
for (const line of provider.get(Reviewer).review(text)) console.log(line);
