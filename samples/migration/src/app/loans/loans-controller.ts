import type { Controller, Route } from '../http/controller';
import type { Validator } from '../http/validator';
import type { SessionService } from '../sessions/session-service';
import type { LoanService } from './loan-service';

export class LoansController implements Controller {
  constructor(
    private readonly loans: LoanService,
    private readonly sessions: SessionService,
    private readonly validator: Validator<{ bookId: string }>,
  ) {}

  routes(): Route[] {
    const { loans, sessions, validator } = this;
    return [
      {
        method: 'post',
        path: '/loans',
        handle: (request) => loans.lend(sessions.memberOf(request), validator.check(request.body).bookId),
      },
      {
        method: 'delete',
        path: '/loans/:id',
        handle: (request) => loans.takeBack(sessions.memberOf(request), String(request.params.id)),
      },
    ];
  }
}
