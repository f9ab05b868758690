import { ServiceCollection, contract, input, scan } from 'scanwire';

const services = new ServiceCollection().addScopeInput(contract('HttpEvent'));

await scan(import.meta)
  .from('features')
  .addClasses((c) => c.named('MemoryLinkStore', 'LinkSigner'))
  .asSelfWithInterfaces()
  .withSingletonLifetime()
  .withArguments({ secret: input('linkSecret'), codeLength: 8 })
  .addRoots((c) => c.named('Router'))
  .withScopedLifetime()
  .addDecorators()
  .withScopedLifetime()
  .into(services);

export default services;
