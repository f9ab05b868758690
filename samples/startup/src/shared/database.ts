/** A store in memory that opens and closes asynchronously, as a real connection does. */
export class Database {
  readonly #rows = new Map<string, unknown>();

  private constructor(readonly url: string) {}

  static async connect(url: string): Promise<Database> {
    console.log(`database: connected to ${url}`);
    return new Database(url);
  }

  async read<Row>(key: string): Promise<Row | undefined> {
    console.log(`database: read ${key}`);
    return this.#rows.get(key) as Row | undefined;
  }

  async write(key: string, row: unknown): Promise<void> {
    this.#rows.set(key, row);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    console.log('database: closed');
  }
}
