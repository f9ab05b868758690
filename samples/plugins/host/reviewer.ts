import type { TextCheck } from '../contracts/index.js';

export class Reviewer {
  constructor(private readonly checks: TextCheck[]) {}

  review(text: string): string[] {
    return this.checks.map((each) => `${each.name}: ${each.check(text)}`);
  }
}
