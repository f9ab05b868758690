import { once } from 'node:events';
import { createServer } from 'node:http';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import express from 'express';
import type { ErrorRequestHandler } from 'express';
import type { ServiceProvider } from 'scanwire';
import { requestScopes, scopeOf, withScope } from 'scanwire/express';
import type { HostedService } from 'scanwire/hosting';
import { Correlation } from '../correlation.js';
import type { Log } from '../log.js';
import type { EndpointClass } from './endpoint.js';
import type { ServerOptions } from './server-options.js';

export class WebServer implements HostedService {
  readonly #server: Server;

  constructor(
    provider: ServiceProvider,
    endpoints: EndpointClass[],
    private readonly options: ServerOptions,
    private readonly log: Log,
  ) {
    const app = express();
    app.use(requestScopes(provider));
    app.use((request, response, next) => {
      response.set('x-correlation-id', scopeOf(request).get(Correlation).id);
      next();
    });
    app.use(express.json());
    for (const endpoint of endpoints) {
      app[endpoint.method](
        endpoint.path,
        withScope(async (scope, _request, response) => {
          const { status, body } = await scope.get(endpoint).handle();
          response.status(status).json(body);
        }),
      );
    }
    app.use(this.#onError);
    this.#server = createServer(app);
  }

  readonly #onError: ErrorRequestHandler = (error, _request, response, _next) => {
    this.log.write(`Request failed: ${error}`);
    response.status(error.status ?? 500).json({ error: error.expose ? error.message : 'Internal error' });
  };

  async start(): Promise<void> {
    const { host, port } = this.options;
    await once(this.#server.listen(port, host), 'listening');
    this.log.write(`Listening on http://${host}:${(this.#server.address() as AddressInfo).port}`);
  }

  async stop(deadline: AbortSignal): Promise<void> {
    deadline.addEventListener('abort', () => this.#server.closeAllConnections());
    await once(this.#server.close(), 'close');
    this.log.write('Server stopped');
  }
}
