import type { ConfigReader } from './condition.js';
import type { ScanRecord } from './target.js';

/** What a target already holds that has a say in the conditions of a scan. */
export interface Held {
  readonly scans: readonly ScanRecord[];
  readonly configReader?: ConfigReader;
}

/** A collection shows all its contents, and an adapter those of its scans so far. */
export function heldBy(target: object): Held | undefined {
  const holder = target as Partial<Record<'~contents' | '~scanned', () => Held | undefined>>;
  return holder['~contents']?.() ?? holder['~scanned']?.();
}
