import { readFileSync } from 'node:fs';
import type { TextCheck, Tokenizer } from '../contracts/index.js';

// Broken on purpose: the plugin was shipped without this file, so importing it throws.
const known = readFileSync(new URL('dictionary.txt', import.meta.url), 'utf8').split('\n');

export class Spelling implements TextCheck {
  readonly name = 'Unknown words';

  constructor(private readonly tokenizer: Tokenizer) {}

  check(text: string): string {
    return this.tokenizer
      .words(text)
      .filter((word) => !known.includes(word))
      .join(', ');
  }
}
