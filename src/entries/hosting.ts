export { runHost, startHost } from '../hosting/host.js';
export type { Host, HostOptions } from '../hosting/host.js';
export { HostedService } from '../hosting/hosted-service.js';
export { ScopeAccessor } from '../hosting/scope-accessor.js';
