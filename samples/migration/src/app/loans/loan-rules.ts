import type { Book } from '../books/book';
import type { Clock } from '../platform/clock';
import type { LoanRepository } from './loan-repository';

export interface LoanRule {
  /** Why the member may not borrow the book. */
  objection(memberId: string, book: Book): string | false;
}

export class AvailableCopyRule implements LoanRule {
  constructor(private readonly loans: LoanRepository) {}

  objection(_memberId: string, book: Book): string | false {
    return (
      this.loans.open().filter((loan) => loan.bookId === book.id).length >= book.copies &&
      'Every copy is out.'
    );
  }
}

export class LoanLimitRule implements LoanRule {
  constructor(
    private readonly loans: LoanRepository,
    private readonly maxLoans: number,
  ) {}

  objection(memberId: string): string | false {
    return this.loans.heldBy(memberId).length >= this.maxLoans && `The limit is ${this.maxLoans} books.`;
  }
}

export class NothingOverdueRule implements LoanRule {
  constructor(
    private readonly loans: LoanRepository,
    private readonly clock: Clock,
  ) {}

  objection(memberId: string): string | false {
    return this.loans.heldBy(memberId).some((loan) => loan.due < this.clock.now()) && 'A book is overdue.';
  }
}
