import type { CatalogService } from '../books/catalog-service';
import { HttpError } from '../http/http-error';
import type { Notifier } from '../members/notifier';
import { DAY } from '../platform/clock';
import type { Clock } from '../platform/clock';
import type { Ids } from '../platform/ids';
import type { FineCalculator } from './fine-calculator';
import { Loan } from './loan';
import type { LoanRepository } from './loan-repository';
import type { LoanRule } from './loan-rules';

export class LoanService {
  constructor(
    private readonly loans: LoanRepository,
    private readonly catalog: CatalogService,
    private readonly rules: LoanRule[],
    private readonly fines: FineCalculator,
    private readonly notifier: Notifier,
    private readonly clock: Clock,
    private readonly ids: Ids,
    private readonly loanDays: number,
  ) {}

  lend(memberId: string, bookId: string): Loan {
    const book = this.catalog.get(bookId);
    const objection = this.rules.map((rule) => rule.objection(memberId, book)).find(Boolean);
    if (objection) throw new HttpError(409, objection);
    return this.loans.save(
      new Loan(this.ids.next(), bookId, memberId, this.clock.now() + this.loanDays * DAY),
    );
  }

  takeBack(memberId: string, loanId: string): { fine: number } {
    const loan = this.loans.heldBy(memberId).find(({ id }) => id === loanId);
    if (!loan) throw new HttpError(404, 'There is no such loan.');
    this.loans.save(new Loan(loan.id, loan.bookId, memberId, loan.due, true));
    const fine = this.fines.centsFor(loan);
    if (fine > 0) this.notifier.tell(memberId, `You owe ${fine} cents.`);
    return { fine };
  }
}
