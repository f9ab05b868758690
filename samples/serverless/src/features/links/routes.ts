import type { HttpEvent, HttpResult, Route } from '../../shared/http.js';
import type { LinkSigner } from './link-signer.js';
import type { LinkStore } from './link-store.js';

export class ShortenRoute implements Route {
  readonly method = 'POST';

  constructor(
    private readonly event: HttpEvent,
    private readonly signer: LinkSigner,
    private readonly links: LinkStore,
  ) {}

  async handle(): Promise<HttpResult> {
    const url = this.event.body ?? '';
    if (!URL.canParse(url)) return { status: 400, body: 'The body must be a URL' };
    const code = this.signer.codeFor(url);
    await this.links.save(code, url);
    return { status: 201, body: code };
  }
}

export class ExpandRoute implements Route {
  readonly method = 'GET';

  constructor(
    private readonly event: HttpEvent,
    private readonly links: LinkStore,
  ) {}

  async handle(): Promise<HttpResult> {
    const url = await this.links.find(this.event.path.slice(1));
    return url ? { status: 200, body: url } : { status: 404, body: 'No such link' };
  }
}
