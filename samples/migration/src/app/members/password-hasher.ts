import { randomBytes, scryptSync, timingSafeEqual } from 'node:crypto';

export class PasswordHasher {
  hash(password: string, salt: string = randomBytes(16).toString('hex')): string {
    return `${salt}:${scryptSync(password, salt, 32).toString('hex')}`;
  }

  matches(password: string, hash: string): boolean {
    return timingSafeEqual(Buffer.from(this.hash(password, hash.split(':')[0])), Buffer.from(hash));
  }
}
