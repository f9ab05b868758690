import { createHmac } from 'node:crypto';

/** Makes codes that cannot be guessed from their addresses. */
export class LinkSigner {
  constructor(
    private readonly secret: string,
    private readonly codeLength: number,
  ) {}

  codeFor(url: string): string {
    return createHmac('sha256', this.secret).update(url).digest('hex').slice(0, this.codeLength);
  }
}
