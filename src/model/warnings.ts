import { requireOneOf } from './arguments.js';
import { combine, count } from './errors.js';
import type { ScanwireError } from './errors.js';

/**
 * What to do with each warning. Without one, a warning about the wiring is thrown, and a notice is logged.
 * `'throw'` throws notices too. `'log'` prints each once per process, through `console.warn`.
 */
export type WarningHandler = 'log' | 'throw' | 'ignore' | ((warning: ScanwireError) => void);

export function requireWarningHandler(call: string, value: unknown): WarningHandler | undefined {
  if (value === undefined || typeof value === 'function') return value as WarningHandler | undefined;
  return requireOneOf(call, ['log', 'throw', 'ignore'] as const, value);
}

const NOTICES: readonly string[] = ['import-overdue', 'long-wait', 'plugin-failed'];

/** Whether a warning says nothing against the wiring. */
export function isNotice({ code }: { readonly code: string }): boolean {
  return NOTICES.includes(code);
}

/** Whether a warning about the wiring is thrown. One that comes from an isolated plugin then fails only that plugin. */
export function stopsOnWarning(handler: WarningHandler | undefined): boolean {
  return handler === undefined || handler === 'throw';
}

/** Holds an AsyncLocalStorage whose store is set while a command or a bundler plugin runs the user's module. */
export const TOOL = Symbol.for('scanwire.tool');

/** A tool lists the warnings itself, and goes on past those that would stop the application. */
export interface WarningListener {
  hear(warning: ScanwireError, handler: WarningHandler | undefined): void;
}

function runningTool(): WarningListener | undefined {
  return (globalThis as { [TOOL]?: { getStore(): WarningListener | undefined } })[TOOL]?.getStore();
}

/** Whether a tool is running the user's module, which must then create no service. */
export function isUnderTool(): boolean {
  return runningTool() !== undefined;
}

/** A test suite builds the same wiring many times, and should hear of each doubt once. */
const logged = new Set<string>();

/** Hands the warnings that one call has found to that call's handler. */
export function announce(warnings: readonly ScanwireError[], handler: WarningHandler | undefined): void {
  const tool = runningTool();
  if (tool) return warnings.forEach((warning) => tool.hear(warning, handler));
  if (handler === 'ignore') return;
  if (typeof handler === 'function') return warnings.forEach((warning) => handler(warning));
  const thrown = warnings.filter((warning) => (handler ? handler === 'throw' : !isNotice(warning)));
  for (const warning of warnings) {
    if (thrown.includes(warning) || logged.has(warning.message)) continue;
    logged.add(warning.message);
    console.warn(`scanwire warning (${warning.code}): ${warning.message}`);
  }
  if (thrown.length > 1)
    throw combine('invalid-wiring', `The wiring has ${count(thrown.length, 'warning')}.`, thrown);
  if (thrown[0]) throw thrown[0];
}
