import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import type { Tables } from './store';

/** Like a database's client, it goes to work as soon as it is made. */
export class DataFile {
  constructor(private readonly dataFile: string) {
    if (!existsSync(dataFile)) this.write({});
  }

  read(): Tables {
    return JSON.parse(readFileSync(this.dataFile, 'utf8')) as Tables;
  }

  write(tables: Tables): void {
    writeFileSync(`${this.dataFile}.new`, JSON.stringify(tables));
    renameSync(`${this.dataFile}.new`, this.dataFile);
  }
}
