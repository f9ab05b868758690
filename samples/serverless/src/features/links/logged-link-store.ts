import type { RequestLog } from '../request-log.js';
import type { LinkStore } from './link-store.js';

export class LoggedLinkStore implements LinkStore {
  constructor(
    private readonly inner: LinkStore,
    private readonly log: RequestLog,
  ) {}

  save(code: string, url: string): Promise<void> {
    this.log.add(`save ${code}`);
    return this.inner.save(code, url);
  }

  find(code: string): Promise<string | undefined> {
    this.log.add(`find ${code}`);
    return this.inner.find(code);
  }
}
