/** Whether one name is worth suggesting for the other: an edit apart, or two in a long name, whatever the case. */
export function isNear(one: string, other: string): boolean {
  // ApiV2 beside ApiV1 is another version, and no slip.
  const [shape, otherShape] = [one, other].map((name) => name.replace(/\d+/g, '0'));
  if (one !== other && shape === otherShape) return false;
  const length = Math.max(one.length, other.length);
  return isWithin(length < 4 ? 0 : length < 12 ? 1 : 2, one.toLowerCase(), other.toLowerCase());
}

/**
 * Whether one name is very likely the other, mistyped. A refusal needs this, and not `isNear`: names are compared
 * word by word, since `TestMailer` and `TextMailer` are as different as their first words.
 */
export function isSlip(one: string, other: string): boolean {
  if (Math.abs(one.length - other.length) > 2) return false;
  // ApiV2 beside ApiV1 is another version.
  if (one.replace(/\d/g, '') === other.replace(/\d/g, '')) return false;
  const words = wordsOf(one.toLowerCase() === other.toLowerCase() ? other : one);
  const others = wordsOf(other);
  return words.length === others.length
    ? words.every((word, at) => isMistyped(word, others[at]!, words.length > 1))
    : isWithin(1, words.join(''), others.join('')) && isMistyped(words.join(''), others.join(''), true);
}

/** A pattern with one of its names changed to each of the `known` ones that it may be a slip for. */
export function respellings(pattern: string, known: readonly string[]): string[] {
  // Names, and what lies between them.
  const pieces = pattern.split(/([\p{L}\d_-]+)/u);
  return pieces.flatMap((piece, at) =>
    at % 2 === 0
      ? []
      : [...new Set(known)].flatMap((name) => (isSlip(piece, name) ? pieces.with(at, name).join('') : [])),
  );
}

function wordsOf(name: string): string[] {
  return name.split(/[_-]|(?=\p{Lu}\p{Ll})|(?<=\p{Ll})(?=\p{Lu})/u).map((word) => word.toLowerCase());
}

/**
 * Short words that differ in one letter are often both meant: Lock, Mock and Clock, Sms and Sns, or Stub and Sub.
 * `hasContext` when other words of the two names are the same.
 */
function isMistyped(word: string, other: string, hasContext: boolean): boolean {
  if (!isWithin(other.length < 10 ? 1 : 2, word, other)) return false;
  const length = Math.max(word.length, other.length);
  const stemOf = (text: string): string => text.replace(/(.)\1|s$/g, '$1');
  // A swap, a doubled letter or a plural.
  const isSwap = [...word].sort().join() === [...other].sort().join();
  if (isSwap || (word.length !== other.length && stemOf(word) === stemOf(other)))
    return word === other || length > 2;
  return length >= (word[0] !== other[0] ? 8 : word.length === other.length ? 6 : hasContext ? 4 : 5);
}

/** The hint that offers near names, each written as the message should show it. */
export function didYouMean(near: readonly string[]): string | false {
  return near.length > 0 && `Did you mean ${near.join(' or ')}?`;
}

/** The hint for a name that only looks like a slip. `detail` is the member of the warning that holds it. */
export function acceptHint(detail: string, written: string): string {
  return `If it is right, give the scan onWarning: (w) => { if (w.${detail} !== ${JSON.stringify(written)}) throw w; }`;
}

/** An edit adds, drops or changes a letter, or swaps two neighbours. */
function isWithin(edits: number, one: string, other: string): boolean {
  if (one === other) return true;
  if (edits === 0 || Math.abs(one.length - other.length) > edits) return false;
  let at = 0;
  while (one[at] === other[at]) at++;
  const after = (here: number, there: number): boolean =>
    isWithin(edits - 1, one.slice(at + here), other.slice(at + there));
  const isSwap = one[at] === other[at + 1] && one[at + 1] === other[at];
  return after(1, 0) || after(0, 1) || after(1, 1) || (isSwap && after(2, 2));
}
