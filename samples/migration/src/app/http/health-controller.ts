import type { Clock } from '../platform/clock';
import type { Controller, Route } from './controller';

export class HealthController implements Controller {
  constructor(private readonly clock: Clock) {}

  routes(): Route[] {
    return [{ method: 'get', path: '/health', handle: () => ({ time: this.clock.now() }) }];
  }
}
