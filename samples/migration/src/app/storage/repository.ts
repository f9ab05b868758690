import type { Store } from './store';

export abstract class Repository<Row extends { readonly id: string }> {
  protected abstract readonly table: string;

  constructor(private readonly store: Store) {}

  all(): Row[] {
    return this.store.all(this.table) as Row[];
  }

  find(id: string): Row | undefined {
    return this.all().find((row) => row.id === id);
  }

  save(row: Row): Row {
    this.store.put(this.table, row.id, row);
    return row;
  }
}
