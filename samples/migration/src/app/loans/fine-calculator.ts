import { DAY } from '../platform/clock';
import type { Clock } from '../platform/clock';
import type { Loan } from './loan';

export class FineCalculator {
  constructor(
    private readonly clock: Clock,
    private readonly centsPerDay: number,
  ) {}

  centsFor(loan: Loan): number {
    return Math.max(0, Math.ceil((this.clock.now() - loan.due) / DAY)) * this.centsPerDay;
  }
}
