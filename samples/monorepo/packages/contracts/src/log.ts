export interface Log {
  write(line: string): void;
}
