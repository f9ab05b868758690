import type { TextCheck, Tokenizer } from '../contracts/index.js';

export class LongestWord implements TextCheck {
  readonly name = 'Longest word';

  constructor(private readonly tokenizer: Tokenizer) {}

  check(text: string): string {
    return this.tokenizer.words(text).sort((one, other) => other.length - one.length)[0] ?? 'none';
  }
}
