import { token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { bound, env, keysRefused } from './support.js';

const service = (name, port) => ({
  [`${name}_SERVICE_HOST`]: '10.0.0.9',
  [`${name}_SERVICE_PORT`]: `${port}`,
  [`${name}_PORT`]: `tcp://10.0.0.9:${port}`,
  [`${name}_PORT_${port}_TCP`]: `tcp://10.0.0.9:${port}`,
  [`${name}_PORT_${port}_TCP_PORT`]: `${port}`,
});
const Options = token('Options');

describe('the variables that Kubernetes sets for a service', () => {
  it.each([
    ['cache', { ports: [1] }, 'CACHE'],
    ['worker', { port: 1 }, 'WORKERS'],
    ['', { billingServiceHost: 'a', billingServicePort: 1 }, 'BILLINGS'],
  ])('are no near misses in the section "%s"', async (section, defaults, name) => {
    expect(await bound(Options, [env(service(name, 80))], { section, defaults })).toEqual(defaults);
  });

  it('do not hide a near miss that the user has set', async () => {
    const source = env({ ...service('WORKERS', 80), WORKERS_PORT: '81' });
    const binding = { section: 'worker', defaults: { port: 1 } };
    expect(await keysRefused(bound(Options, [source], binding))).toEqual(['worker.port']);
  });

  it('override no key that only a file has, and neither does an empty variable', async () => {
    const sources = [{ cache: { port: 1, ttl: 2 } }, env({ ...service('CACHE', 80), CACHE_TTL: '' })];
    const binding = { section: 'cache', defaults: { host: 'a' } };
    expect(await bound(Options, sources, binding)).toEqual({ host: 'a', port: 1, ttl: 2 });
  });

  it('are read by a declared key', async () => {
    const source = env(service('CACHE', 80));
    const withDefaults = (defaults) => bound(Options, [source], { section: 'cache', defaults });
    expect(await withDefaults({ servicePort: 1 })).toEqual({ servicePort: 80 });
    expect(await keysRefused(withDefaults({ port: 1 }))).toEqual(['cache.port']);
  });
});

describe("a platform's variable", () => {
  const binding = { section: 'aws', defaults: { regions: ['a'] } };

  it('is no near miss of its plural, while a typing error still is one', async () => {
    expect(await bound(Options, [env({ AWS_REGION: 'b' })], binding)).toEqual({ regions: ['a'] });
    expect(await keysRefused(bound(Options, [env({ AWS_REGOINS: 'b' })], binding))).toEqual(['aws.regions']);
  });

  it('may be "false" in a record', async () => {
    const source = env({ GITHUB_REF_PROTECTED: 'false' });
    expect(await bound(Options, [source], { section: 'github' })).toEqual({ refProtected: 'false' });
  });
});
