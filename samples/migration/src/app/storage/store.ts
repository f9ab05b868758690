export type Tables = Record<string, Record<string, object>>;

export interface Store {
  all(table: string): object[];
  put(table: string, id: string, row: object): void;
}
