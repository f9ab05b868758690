import type { Controller, Route } from '../http/controller';
import type { Validator } from '../http/validator';
import type { Credentials } from '../members/member';
import type { SessionService } from './session-service';

export class SessionsController implements Controller {
  constructor(
    private readonly sessions: SessionService,
    private readonly validator: Validator<Credentials>,
  ) {}

  routes(): Route[] {
    return [
      {
        method: 'post',
        path: '/sessions',
        handle: ({ body }) => this.sessions.open(this.validator.check(body)),
      },
    ];
  }
}
