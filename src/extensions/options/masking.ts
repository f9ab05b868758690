import { messageOf } from '../../model/errors.js';
import { isGroup } from './groups.js';

/** A message may quote a value cut short, so any piece of this length counts as a quotation. */
const PIECE = 4;
const WORD = /[\p{L}\p{N}]/u;

/** Someone else's message, with "…" for each word that shares a piece with any of the values. */
export function masked(message: string, values: unknown): string {
  const lowered = lowerCased(message);
  const hidden = new Array<boolean>(message.length).fill(false);
  const isWordAt = (at: number): boolean => WORD.test(message[at] ?? '');
  for (const piece of piecesOf(values)) {
    for (let at = lowered.indexOf(piece); at >= 0; at = lowered.indexOf(piece, at + 1)) {
      let [start, end] = [at, at + piece.length];
      while (isWordAt(start) && isWordAt(start - 1)) start--;
      while (isWordAt(end - 1) && isWordAt(end)) end++;
      // A value as short as "on" is quoted only where it is a whole word.
      if (piece.length === PIECE || end - start === piece.length) hidden.fill(true, start, end);
    }
  }
  return hidden.map((isHidden, at) => (isHidden ? (hidden[at - 1] ? '' : '…') : message[at])).join('');
}

/** What was thrown, as masked text. The error itself is dropped, since its fields may hold a value too. */
export function maskedError(thrown: unknown, values: unknown): string {
  // JSON.parse quotes the one character at which it stopped.
  return masked(messageOf(thrown).replace(/'.'/gsu, "'…'"), values).replace(/\.$/, '');
}

function piecesOf(values: unknown): Set<string> {
  const pieces = new Set<string>();
  const found = new Set([values]);
  for (const value of found) {
    if (Array.isArray(value) || isGroup(value)) for (const each of Object.values(value)) found.add(each);
    else if (value instanceof Set || value instanceof Map) for (const each of value.values()) found.add(each);
    else if (value !== undefined && value !== null && typeof value !== 'function') {
      const text = String(value);
      for (const form of [text, text.trim(), JSON.stringify(text).slice(1, -1)].map(lowerCased)) {
        for (let at = 0; at === 0 || at + PIECE <= form.length; at++) pieces.add(form.slice(at, at + PIECE));
      }
    }
  }
  pieces.delete('');
  return pieces;
}

/** Keeps every character in its place, which `toLowerCase` does not. */
function lowerCased(text: string): string {
  return text.replace(/[^]/g, (character) => character.toLowerCase()[0]!);
}
