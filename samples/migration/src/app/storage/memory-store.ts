import type { Store, Tables } from './store';

export class MemoryStore implements Store {
  private readonly tables: Tables = {};

  all(table: string): object[] {
    return Object.values(this.tables[table] ?? {});
  }

  put(table: string, id: string, row: object): void {
    (this.tables[table] ??= {})[id] = row;
  }
}
