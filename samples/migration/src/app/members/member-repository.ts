import { Repository } from '../storage/repository';
import type { Member } from './member';

export class MemberRepository extends Repository<Member> {
  protected readonly table = 'members';

  withEmail(email: string): Member | undefined {
    return this.all().find((member) => member.email === email);
  }
}
