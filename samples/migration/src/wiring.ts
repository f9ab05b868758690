import { ServiceCollection, scan } from 'scanwire';
import { LoggedController } from './app/http/logged-controller';
import type { Config } from './config';
import { validators } from './validators';

export function wire({ store, settings }: Config): ServiceCollection {
  const services = new ServiceCollection();
  scan(__filename)
    .from('app')
    .addRoots((c) => c.endingWith('Controller'))
    .asImplementedInterfaces()
    .withSingletonLifetime()
    .prefer((c) => c.named(`${store}Store`))
    .decoratedBy(LoggedController)
    .withArguments((type) => ({ ...settings, validator: validators[type.name] }))
    .intoSync(services);
  return services;
}
