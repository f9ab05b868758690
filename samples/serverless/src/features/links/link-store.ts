export interface LinkStore {
  save(code: string, url: string): Promise<void>;
  find(code: string): Promise<string | undefined>;
}

/** Lasts as long as one instance of the function. A real one would use a database. */
export class MemoryLinkStore implements LinkStore {
  private readonly urls = new Map<string, string>();

  async save(code: string, url: string): Promise<void> {
    this.urls.set(code, url);
  }

  async find(code: string): Promise<string | undefined> {
    return this.urls.get(code);
  }
}
