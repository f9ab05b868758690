import type { Mailer } from '../platform/mailer';
import type { MemberRepository } from './member-repository';

export class Notifier {
  constructor(
    private readonly mailer: Mailer,
    private readonly members: MemberRepository,
  ) {}

  tell(memberId: string, text: string): void {
    const member = this.members.find(memberId);
    if (member) this.mailer.send(member.email, text);
  }
}
