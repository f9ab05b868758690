import { once } from 'node:events';
import express from 'express';
import { requestScopes, withScope } from 'scanwire/express';
import { startHost } from 'scanwire/hosting';
import { expect, it, onTestFinished } from 'vitest';
import { Application } from './support.js';

it('startHost starts compiled hosted services after those that they take, and disposes the provider', async () => {
  const application = new Application({
    'lib/app.ts': `import type { HostedService } from 'scanwire/hosting';
      export const log = [];
      export class Api implements HostedService { constructor(queue: Queue) {} start() { log.push('api'); } stop() { log.push('-api'); } }
      export class Queue implements HostedService { start() { log.push('queue'); } stop() { log.push('-queue'); } dispose() { log.push('disposed'); } }`,
    'wiring.ts': 'export default lib.addClasses().asSelfWithInterfaces().withSingletonLifetime();',
  });
  const host = await startHost(await application.compiled(), { stopOn: [] });
  await host.stop();
  expect((await application.load('lib/app.ts')).log).toEqual(['queue', 'api', '-api', '-queue', 'disposed']);
});

it.each([
  [
    'takes no ScopeAccessor',
    'export class Who { constructor(readonly greeter: Greeter) {} now() { return this.greeter; } }',
    'Who',
  ],
  [
    'takes a ScopeAccessor',
    'export class Who { constructor(readonly accessor: ScopeAccessor) {} now() { return this.accessor.current && this.accessor.get(Greeter); } }',
    'None',
  ],
])(
  'request scopes work on a compiled provider that %s, and nothing of scanwire is imported',
  async (_, who, scoped) => {
    const application = new Application({
      'lib/app.ts': `import type { Request } from 'express';
      import type { ScopeAccessor } from 'scanwire/hosting';
      export const disposed = [];
      export class Greeter { constructor(readonly request: Request) {} dispose() { disposed.push(this.request.path); } }
      ${who}`,
      'wiring.ts': `import { addRequestScopes } from 'scanwire/express';
      const services = new ServiceCollection();
      addRequestScopes(services);
      await lib.addClasses().withLifetime((type) => (['Greeter', '${scoped}'].includes(type.name) ? 'scoped' : 'singleton')).into(services);
      export default services;`,
    });
    application.project.install('express', '@types/express');
    expect(await application.compile()).not.toMatch(/from '(scanwire|express)/);
    const provider = await application.compiled();
    const { Who, disposed } = await application.load('lib/app.ts');
    const server = express()
      .use(requestScopes(provider))
      .use(withScope((scope, _request, response) => response.send(scope.get(Who).now().request.path)))
      .listen(0, '127.0.0.1');
    onTestFinished(() => void server.close().closeAllConnections());
    await once(server, 'listening');

    const fetched = (path) =>
      fetch(`http://127.0.0.1:${server.address().port}${path}`).then((response) => response.text());
    expect(await Promise.all(['/a', '/b'].map(fetched))).toEqual(['/a', '/b']);
    await expect.poll(() => disposed.toSorted()).toEqual(['/a', '/b']);
  },
);
