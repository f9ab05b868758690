export { runHost, startHost } from '../extensions/hosting/host.js';
export type { Host, HostOptions } from '../extensions/hosting/host.js';
export { HostedService } from '../extensions/hosting/hosted-service.js';
export { ScopeAccessor } from '../extensions/hosting/scope-accessor.js';
