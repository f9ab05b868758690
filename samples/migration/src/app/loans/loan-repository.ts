import { Repository } from '../storage/repository';
import type { Loan } from './loan';

export class LoanRepository extends Repository<Loan> {
  protected readonly table = 'loans';

  open(): Loan[] {
    return this.all().filter((loan) => !loan.returned);
  }

  heldBy(memberId: string): Loan[] {
    return this.open().filter((loan) => loan.memberId === memberId);
  }
}
