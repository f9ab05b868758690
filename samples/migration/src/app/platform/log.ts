import type { Clock } from './clock';

export interface Log {
  write(line: string): void;
}

export class ConsoleLog implements Log {
  constructor(private readonly clock: Clock) {}

  write(line: string): void {
    console.log(new Date(this.clock.now()).toISOString(), line);
  }
}
