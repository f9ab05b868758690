import { createHmac, timingSafeEqual } from 'node:crypto';

export class TokenSigner {
  constructor(private readonly secret: string) {}

  sign(subject: string): string {
    return `${subject}.${createHmac('sha256', this.secret).update(subject).digest('hex')}`;
  }

  subjectOf(token: string): string | undefined {
    const [subject = ''] = token.split('.');
    const [given, right] = [Buffer.from(token), Buffer.from(this.sign(subject))];
    return given.length === right.length && timingSafeEqual(given, right) ? subject : undefined;
  }
}
