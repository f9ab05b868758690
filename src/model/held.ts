import type { ConfigReader } from './condition.js';
import type { ScanRecord } from './target.js';

/** What a target already holds that has a say in the conditions of a scan. */
export interface Held {
  readonly scans: readonly (ScanRecord & { readonly conditionalRules?: readonly object[] })[];
  readonly configReader?: ConfigReader;
}

export function heldBy(target: object): Held | undefined {
  return (target as { '~held'?(): Held | undefined })['~held']?.();
}
