import type { Log } from '@shop/contracts';

export class ConsoleLog implements Log {
  write(line: string): void {
    console.log(`  log: ${line}`);
  }
}
