import type { Controller, Route } from '../http/controller';
import type { Validator } from '../http/validator';
import type { Credentials } from './member';
import type { MemberService } from './member-service';

export class MembersController implements Controller {
  constructor(
    private readonly members: MemberService,
    private readonly validator: Validator<Credentials>,
  ) {}

  routes(): Route[] {
    return [
      {
        method: 'post',
        path: '/members',
        handle: ({ body }) => this.members.join(this.validator.check(body)),
      },
    ];
  }
}
