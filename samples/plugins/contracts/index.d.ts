/** What a plugin offers the host. */
export interface TextCheck {
  readonly name: string;
  check(text: string): string;
}

/** What the host offers a plugin. */
export interface Tokenizer {
  words(text: string): string[];
}
