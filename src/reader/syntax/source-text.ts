import { languageOf } from '../../project/module-names.js';
import type { Language } from '../../project/module-names.js';

/** A file's text, with the means to turn offsets into lines. */
export class SourceText {
  readonly language: Language;
  readonly #lineStarts = [0];

  constructor(
    readonly file: string,
    readonly text: string,
  ) {
    this.language = languageOf(file);
    for (const found of text.matchAll(/\r\n?|[\n\u2028\u2029]/g))
      this.#lineStarts.push(found.index + found[0].length);
  }

  lineAt(offset: number): number {
    const starts = this.#lineStarts;
    let low = 0;
    for (let high = starts.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  placeAt(offset: number): { line: number; column: number } {
    const line = this.lineAt(offset);
    return { line, column: offset - this.#lineStarts[line - 1]! + 1 };
  }
}
