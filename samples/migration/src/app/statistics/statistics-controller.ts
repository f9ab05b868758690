import type { Controller, Route } from '../http/controller';
import type { StatisticsService } from './statistics-service';

export class StatisticsController implements Controller {
  constructor(private readonly statistics: StatisticsService) {}

  routes(): Route[] {
    return [{ method: 'get', path: '/statistics', handle: () => this.statistics.totals() }];
  }
}
