import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { writeFileAtomic } from './libraries.js';

/** Makes the folder if need be. A reader sees the old file or the new one, and a failure leaves the old one. */
export function writeAtomically(file: string, content: string): void {
  mkdirSync(dirname(file), { recursive: true });
  // The library's own write takes a file that a full disk cut short for whole.
  writeFileAtomic().sync(file, '', { tmpfileCreated: (temporary) => writeFileSync(temporary, content) });
}
