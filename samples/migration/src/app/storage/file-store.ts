import type { DataFile } from './data-file';
import type { Store } from './store';

export class FileStore implements Store {
  constructor(private readonly file: DataFile) {}

  all(table: string): object[] {
    return Object.values(this.file.read()[table] ?? {});
  }

  put(table: string, id: string, row: object): void {
    const tables = this.file.read();
    this.file.write({ ...tables, [table]: { ...tables[table], [id]: row } });
  }
}
