import type { Tokenizer } from '../contracts/index.js';

export class SimpleTokenizer implements Tokenizer {
  words(text: string): string[] {
    return text.match(/\p{L}+/gu) ?? [];
  }
}
