import type { Log } from '../platform/log';
import type { Controller, Route } from './controller';

export class LoggedController implements Controller {
  constructor(
    private readonly inner: Controller,
    private readonly log: Log,
  ) {}

  routes(): Route[] {
    return this.inner.routes().map((route) => ({
      ...route,
      handle: (request) => {
        this.log.write(`${request.method} ${route.path}`);
        return route.handle(request);
      },
    }));
  }
}
