import { asOneError } from '../model/errors.js';
import type { ScanwireError } from '../model/errors.js';
import { append } from '../model/lists.js';
import type { ScanFailure } from '../model/target.js';

/** One run of some work that isolated plugins take part in. */
export interface PluginAttempt {
  /** The plugins that earlier attempts blamed. This one works as if they had never been there. */
  readonly dropped: ReadonlyMap<string | undefined, ScanFailure>;
  /** Marks a plugin as broken, so that another attempt follows without it. Does nothing for the host, `undefined`. */
  blame(plugin: string | undefined, error: ScanwireError, file?: string): void;
}

/**
 * The one way to drop a plugin: nothing is undone, and the work is done again without it. Gives attempts until
 * one blames no further plugin, so the last one's result counts. `code` is for a plugin that has several errors.
 */
export function* attempts(code: string): Generator<PluginAttempt, void> {
  const dropped = new Map<string | undefined, ScanFailure>();
  const blamed = new Map<string, { error: ScanwireError; file: unknown }[]>();
  const blame: PluginAttempt['blame'] = (plugin, error, file) => {
    if (plugin === undefined || dropped.has(plugin)) return;
    append(blamed, plugin, { error, file: file ?? error.file ?? plugin });
  };
  do {
    for (const [plugin, found] of blamed) {
      const errors = found.map((each) => each.error);
      const error = asOneError(code, `${plugin} has`, errors);
      dropped.set(plugin, { plugin, file: found[0]!.file as string, reason: error.message, error });
    }
    blamed.clear();
    yield { dropped, blame };
  } while (blamed.size > 0);
}
