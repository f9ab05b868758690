/** Control characters, line separators, and the marks that reorder text. */
const INVISIBLE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

function escape(character: string): string {
  return character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Users' text on one line, with what a terminal or a parser would act on written out as escapes. */
export function visible(text: string): string {
  return text.replace(INVISIBLE, escape);
}

/** The same for text whose line breaks are ours. JSON stays valid, and means the same. */
export function visibleLines(text: string): string {
  return text.split('\n').map(visible).join('\n');
}
