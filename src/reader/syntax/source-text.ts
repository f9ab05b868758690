import { languageOf } from '../../project/module-names.js';
import type { Language } from '../../project/module-names.js';

const LINE_BREAK = /\r\n?|[\n\u2028\u2029]/g;

/** A file's text, with the means to turn offsets into lines. */
export class SourceText {
  readonly language: Language;
  /** Only as far as was asked, which in most files is a few lines. */
  readonly #lineStarts = [0];

  constructor(
    readonly file: string,
    readonly text: string,
  ) {
    this.language = languageOf(file);
  }

  lineAt(offset: number): number {
    const starts = this.#lineStarts;
    for (let last = starts[starts.length - 1]!; last <= offset; starts.push(last)) {
      LINE_BREAK.lastIndex = last;
      last = LINE_BREAK.test(this.text) ? LINE_BREAK.lastIndex : Infinity;
    }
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
