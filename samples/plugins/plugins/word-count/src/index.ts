import type { TextCheck, Tokenizer } from '../../../contracts/index.js';

export class WordCount implements TextCheck {
  readonly name = 'Words';

  constructor(private readonly tokenizer: Tokenizer) {}

  check(text: string): string {
    return String(this.tokenizer.words(text).length);
  }
}
