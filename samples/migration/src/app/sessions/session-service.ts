import type { Request } from 'express';
import { HttpError } from '../http/http-error';
import type { Credentials } from '../members/member';
import type { MemberRepository } from '../members/member-repository';
import type { PasswordHasher } from '../members/password-hasher';
import type { TokenSigner } from './token-signer';

export class SessionService {
  constructor(
    private readonly members: MemberRepository,
    private readonly hasher: PasswordHasher,
    private readonly signer: TokenSigner,
  ) {}

  open({ email, password }: Credentials): { token: string } {
    const member = this.members.withEmail(email);
    if (!member || !this.hasher.matches(password, member.passwordHash))
      throw new HttpError(401, 'The address or the password is wrong.');
    return { token: this.signer.sign(member.id) };
  }

  memberOf({ headers }: Request): string {
    const id = this.signer.subjectOf(headers.authorization?.replace('Bearer ', '') ?? '');
    if (!id) throw new HttpError(401, 'Sign in first.');
    return id;
  }
}
