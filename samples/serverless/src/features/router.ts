import type { HttpEvent, HttpResult, Route } from '../shared/http.js';
import type { RequestLog } from './request-log.js';

export class Router {
  constructor(
    private readonly event: HttpEvent,
    private readonly routes: Route[],
    private readonly log: RequestLog,
  ) {}

  async respond(): Promise<HttpResult> {
    const { method, path } = this.event;
    const route = this.routes.find((each) => each.method === method);
    const result = (await route?.handle()) ?? { status: 405, body: 'Method not allowed' };
    this.log.add(`${method} ${path} ${result.status}`);
    return result;
  }
}
