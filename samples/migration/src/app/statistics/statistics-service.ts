import type { BookRepository } from '../books/book-repository';
import type { LoanRepository } from '../loans/loan-repository';
import type { MemberRepository } from '../members/member-repository';

export class StatisticsService {
  constructor(
    private readonly books: BookRepository,
    private readonly loans: LoanRepository,
    private readonly members: MemberRepository,
  ) {}

  totals(): { books: number; loans: number; members: number } {
    return {
      books: this.books.all().length,
      loans: this.loans.open().length,
      members: this.members.all().length,
    };
  }
}
