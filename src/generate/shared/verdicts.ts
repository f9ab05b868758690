import { AsyncLocalStorage } from 'node:async_hooks';
import type { ScanwireError } from '../../model/errors.js';
import { TOOL, isNotice } from '../../model/warnings.js';
import type { WarningHandler, WarningListener } from '../../model/warnings.js';

/** What the user's own `onWarning` said to each warning while a tool ran the module. None is thrown or printed. */
export class Verdicts implements WarningListener {
  /** By message, since the tool's own check finds the warnings of a build again. */
  readonly #heard = new Map<string, { warning: ScanwireError; stops: boolean }>();

  /** Scans and builds find the listener in a global, which every copy of scanwire sees. A dev server's own must not. */
  during<Result>(work: () => Result): Result {
    const globals = globalThis as { [TOOL]?: AsyncLocalStorage<WarningListener> };
    return (globals[TOOL] ??= new AsyncLocalStorage()).run(this, work);
  }

  hear(warning: ScanwireError, handler: WarningHandler | undefined): void {
    const stops = isThrown(warning, handler);
    if (!this.#heard.get(warning.message)?.stops) this.#heard.set(warning.message, { warning, stops });
  }

  /** Whether a warning would stop the application. One that no handler has seen meets the default. */
  stops(warning: ScanwireError): boolean {
    return this.#heard.get(warning.message)?.stops ?? !isNotice(warning);
  }

  /** Also those of a scan or a build that is not the exported wiring. */
  get refused(): ScanwireError[] {
    return [...this.#heard.values()].flatMap(({ warning, stops }) => (stops ? warning : []));
  }
}

/** Whether a handler refuses a warning. A function is called to find out. */
export function isThrown(warning: ScanwireError, handler: WarningHandler | undefined): boolean {
  if (typeof handler !== 'function') return handler ? handler === 'throw' : !isNotice(warning);
  try {
    handler(warning);
    return false;
  } catch {
    return true;
  }
}
