import type * as crypto from 'node:crypto';
import { requireDependency } from '../native.js';

let hash: typeof crypto.hash | undefined;

/** A short fingerprint that is safe in a file name. */
export function digest(data: string | Buffer): string {
  // Importing node:crypto as an ES module would load all of Web Crypto with it.
  hash ??= requireDependency<typeof crypto>('node:crypto').hash;
  return hash('sha256', data).slice(0, 20);
}
