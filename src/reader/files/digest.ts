import type * as crypto from 'node:crypto';
import { crc32 } from 'node:zlib';
import { requireDependency } from '../../project/libraries.js';

let hash: typeof crypto.hash | undefined;

/** A fingerprint that no two contents share. */
export function digest(data: string): string {
  // Importing node:crypto as an ES module would load all of Web Crypto with it.
  hash ??= requireDependency<typeof crypto>('node:crypto').hash;
  return hash('sha256', data).slice(0, 20);
}

/** Enough to notice damage or an edit, and it spares a start from loading node:crypto. */
export function checksum(data: string | Buffer): string {
  return crc32(data).toString(16);
}
