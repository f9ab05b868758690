import { requireOneOf } from './arguments.js';
import { combine, count } from './errors.js';
import type { ScanwireError } from './errors.js';

/** What to do with each warning. `'log'` prints it once per process, through `console.warn`. */
export type WarningHandler = 'log' | 'throw' | 'ignore' | ((warning: ScanwireError) => void);

export function requireWarningHandler(call: string, value: unknown = 'log'): WarningHandler {
  if (typeof value === 'function') return value as WarningHandler;
  return requireOneOf(call, ['log', 'throw', 'ignore'] as const, value);
}

/** A test suite builds the same wiring many times, and should hear of each doubt once. */
const logged = new Set<string>();

/** Hands the warnings that one call has found to that call's handler. */
export function announce(warnings: readonly ScanwireError[], handler: WarningHandler): void {
  if (handler === 'ignore' || warnings.length === 0) return;
  // Set by the command line, which lists the warnings itself.
  if (typeof handler === 'string' && Reflect.get(globalThis, Symbol.for('scanwire.quiet'))) return;
  if (handler === 'throw') {
    if (warnings.length === 1) throw warnings[0];
    throw combine('invalid-wiring', `The wiring has ${count(warnings.length, 'warning')}.`, warnings);
  }
  for (const warning of warnings) {
    if (handler !== 'log') handler(warning);
    else if (!logged.has(warning.message)) {
      logged.add(warning.message);
      console.warn(`scanwire warning (${warning.code}): ${warning.message}`);
    }
  }
}
