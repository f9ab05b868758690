// Users commit compiled files, and update scanwire without compiling again. Never regenerate the fixture.
import { readFileSync } from 'node:fs';
import { Hono } from 'hono';
import { ScanwireError, ServiceProvider, contract } from 'scanwire';
import { requestScopes, scopeOf } from 'scanwire/hono';
import { startHost } from 'scanwire/hosting';
import { expect, it } from 'vitest';
import { SqlStore, Visit, log } from './fixtures/b637cc8-compiled/classes.js';
import { createProvider } from './fixtures/b637cc8-compiled/services.js';
import { Application } from '../generate/compiled/support.js';

it("a file of format 1 serves today's host, request scopes, contracts and errors", async () => {
  const provider = createProvider({ name: 'sql' });
  expect(provider.get(contract('Store', 'classes.ts'))).toBeInstanceOf(SqlStore);
  expect(provider.get(ServiceProvider)).toBe(provider);
  expect(() => provider.get(contract('Lost'))).toThrow(ScanwireError);

  const host = await startHost(provider, { stopOn: [] });
  const app = new Hono().use(requestScopes(provider)).get('/a', (context) => {
    const visit = scopeOf(context).get(Visit);
    return context.text(`${visit.context.req.path} ${visit.store.name}`);
  });
  expect(await (await app.request('/a')).text()).toBe('/a sql');
  await host.stop();
  expect(log).toEqual(['queue', 'api', 'visit']);
});

it('a file of format 1 is known as ours, and is written over', async () => {
  const application = new Application({
    'lib/app.ts': 'export class Fresh {}',
    'services.ts': readFileSync(new URL('fixtures/b637cc8-compiled/services.ts', import.meta.url), 'utf8'),
    'wiring.ts': 'export default lib.addClasses();',
  });
  expect(await application.compile()).toContain('new Fresh()');
});
