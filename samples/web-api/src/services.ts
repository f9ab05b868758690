import { ServiceCollection, contract, scan } from 'scanwire';
import { addRequestScopes } from 'scanwire/express';
import { HostedService } from 'scanwire/hosting';
import { addConfiguration, addOptions, environment } from 'scanwire/options';
import type { EndpointClass } from './http/endpoint.js';
import type { JobClass } from './jobs/job.js';

export const services = new ServiceCollection();
addConfiguration(services, environment());
addRequestScopes(services);

await scan(import.meta)
  .from('**')
  .addClasses((c) => c.endingWith('Options'))
  .forEach((type, _info, target: ServiceCollection) => addOptions(target, type))
  .addClasses((c) => c.assignableTo(contract('Endpoint'), contract('Job')))
  .withScopedLifetime()
  .addClasses((c) => c.named('Correlation'))
  .withScopedLifetime()
  .addClasses((c) => c.named('Log', '*Store'))
  .withSingletonLifetime()
  // The server starts last and stops first.
  .addClasses((c) => c.assignableTo(HostedService))
  .orderBy((_, { name }) => (name === 'WebServer' ? 1 : 0))
  .as(HostedService)
  .withSingletonLifetime()
  // Routes and schedules are needed before there is a scope to make an instance in, so the classes are listed.
  .addClasses((c) => c.assignableTo(contract('Endpoint')))
  .forEach((type) => services.addValue(contract<EndpointClass>('EndpointClass'), type as EndpointClass))
  .addClasses((c) => c.assignableTo(contract('Job')))
  .forEach((type) => services.addValue(contract<JobClass>('JobClass'), type as JobClass))
  .into(services);
