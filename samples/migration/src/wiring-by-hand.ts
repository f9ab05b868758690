// What wiring.ts replaced. It stays so that a test can hold the two to the same object graph.
import { BookRepository } from './app/books/book-repository';
import { BooksController } from './app/books/books-controller';
import { CatalogService } from './app/books/catalog-service';
import type { Controller } from './app/http/controller';
import { HealthController } from './app/http/health-controller';
import { LoggedController } from './app/http/logged-controller';
import { FineCalculator } from './app/loans/fine-calculator';
import { LoanRepository } from './app/loans/loan-repository';
import { AvailableCopyRule, LoanLimitRule, NothingOverdueRule } from './app/loans/loan-rules';
import { LoanService } from './app/loans/loan-service';
import { LoansController } from './app/loans/loans-controller';
import { MemberRepository } from './app/members/member-repository';
import { MemberService } from './app/members/member-service';
import { MembersController } from './app/members/members-controller';
import { Notifier } from './app/members/notifier';
import { PasswordHasher } from './app/members/password-hasher';
import { SystemClock } from './app/platform/clock';
import { RandomIds } from './app/platform/ids';
import { ConsoleLog } from './app/platform/log';
import { OutboxMailer } from './app/platform/mailer';
import { ReviewRepository } from './app/reviews/review-repository';
import { ReviewService } from './app/reviews/review-service';
import { ReviewsController } from './app/reviews/reviews-controller';
import { SessionService } from './app/sessions/session-service';
import { SessionsController } from './app/sessions/sessions-controller';
import { TokenSigner } from './app/sessions/token-signer';
import { StatisticsController } from './app/statistics/statistics-controller';
import { StatisticsService } from './app/statistics/statistics-service';
import { DataFile } from './app/storage/data-file';
import { FileStore } from './app/storage/file-store';
import { MemoryStore } from './app/storage/memory-store';
import type { Config } from './config';
import { validators } from './validators';

export function wireByHand({ store: kind, settings }: Config): Controller[] {
  const clock = new SystemClock();
  const ids = new RandomIds();
  const log = new ConsoleLog(clock);
  const store = kind === 'File' ? new FileStore(new DataFile(settings.dataFile)) : new MemoryStore();
  const mailer = new OutboxMailer(store, ids);
  const hasher = new PasswordHasher();
  const signer = new TokenSigner(settings.secret);

  const books = new BookRepository(store);
  const loans = new LoanRepository(store);
  const members = new MemberRepository(store);
  const reviews = new ReviewRepository(store);

  const notifier = new Notifier(mailer, members);
  const fines = new FineCalculator(clock, settings.centsPerDay);
  const loanRules = [
    new AvailableCopyRule(loans),
    new LoanLimitRule(loans, settings.maxLoans),
    new NothingOverdueRule(loans, clock),
  ];
  const catalog = new CatalogService(books, ids);
  const loanService = new LoanService(
    loans,
    catalog,
    loanRules,
    fines,
    notifier,
    clock,
    ids,
    settings.loanDays,
  );
  const memberService = new MemberService(members, hasher, notifier, ids);
  const reviewService = new ReviewService(reviews, catalog);
  const sessions = new SessionService(members, hasher, signer);
  const statistics = new StatisticsService(books, loans, members);

  return [
    new BooksController(catalog, validators.BooksController),
    new HealthController(clock),
    new LoansController(loanService, sessions, validators.LoansController),
    new MembersController(memberService, validators.MembersController),
    new ReviewsController(reviewService, sessions, validators.ReviewsController),
    new SessionsController(sessions, validators.SessionsController),
    new StatisticsController(statistics),
  ].map((controller) => new LoggedController(controller, log));
}
