/** Whether one name could be a slip for the other: an edit apart, or two in a long name, whatever the case. */
export function isNear(one: string, other: string): boolean {
  // ApiV2 beside ApiV1 is another version, and no slip.
  const [shape, otherShape] = [one, other].map((name) => name.replace(/\d+/g, '0'));
  if (one !== other && shape === otherShape) return false;
  const length = Math.max(one.length, other.length);
  return isWithin(length < 4 ? 0 : length < 12 ? 1 : 2, one.toLowerCase(), other.toLowerCase());
}

/** The hint that offers near names, each written as the message should show it. */
export function didYouMean(near: readonly string[]): string | false {
  return near.length > 0 && `Did you mean ${near.join(' or ')}?`;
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
