import { ServiceCollection, contract, scan } from 'scanwire';

export const services = new ServiceCollection();
// prettier-ignore
export const report = await scan(import.meta)
  .fromPackages('@shop/*')
  .addClasses((c) => c.assignableTo(contract('Handler'))).asImplementedInterfaces().withScopedLifetime()
  .addClasses((c) => c.endingWith('Store')).asImplementedInterfaces().withSingletonLifetime()
  .from('.')
  .addClasses((c) => c.endingWith('Mediator')).asImplementedInterfaces().withScopedLifetime()
  .addClasses((c) => c.endingWith('Log')).asImplementedInterfaces().withSingletonLifetime()
  .addDecorators()
  .into(services);
