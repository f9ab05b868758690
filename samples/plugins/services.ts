import { ServiceCollection, contract, scan } from 'scanwire';

export const services = new ServiceCollection();
export const report = await scan(import.meta)
  .from('host')
  .addClasses()
  .asSelfWithInterfaces()
  .withSingletonLifetime()
  // A plugin runs with all the rights of this process: `isolate` contains its failures, not its powers.
  .from('plugins/*', { isolate: true })
  .addClasses((c) => c.assignableTo(contract('TextCheck')))
  .asImplementedInterfaces()
  .into(services);
