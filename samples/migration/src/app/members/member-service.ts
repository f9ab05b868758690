import { HttpError } from '../http/http-error';
import type { Ids } from '../platform/ids';
import { Member } from './member';
import type { Credentials } from './member';
import type { MemberRepository } from './member-repository';
import type { Notifier } from './notifier';
import type { PasswordHasher } from './password-hasher';

export class MemberService {
  constructor(
    private readonly members: MemberRepository,
    private readonly hasher: PasswordHasher,
    private readonly notifier: Notifier,
    private readonly ids: Ids,
  ) {}

  join({ email, password }: Credentials): { id: string } {
    if (this.members.withEmail(email)) throw new HttpError(409, 'That address is taken.');
    const { id } = this.members.save(new Member(this.ids.next(), email, this.hasher.hash(password)));
    this.notifier.tell(id, 'Welcome to the library.');
    return { id };
  }
}
