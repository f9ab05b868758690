import type { Updater } from '../generate/shared/updater.js';
import { ScanwireError } from '../model/errors.js';
import { settingsOf } from './options.js';
import type { PluginOptions, PluginSettings } from './options.js';
import { follow, log, messagesOf, updaterFor } from './updates.js';

/** A Next.js config in its form as a function. */
export type NextConfigFunction<Config> = (phase: string, context?: object) => Promise<Config>;

/** Wraps a Next.js config. Writes the catalog or the compiled wiring for `next build`, and follows changes in `next dev`. */
export function scanwire(
  options: PluginOptions,
): <Config extends object = object>(
  config?: Config | ((phase: string, context: never) => Config | Promise<Config>),
) => NextConfigFunction<Config> {
  const settings = settingsOf(options);
  return (config) => async (phase, context) => {
    // Turbopack takes no plugins, so the work is done here, whichever bundler follows.
    if (phase === 'phase-production-build') await build(updaterFor(settings, process.cwd()));
    if (phase === 'phase-development-server') await serve(updaterFor(settings, process.cwd()), settings);
    return (typeof config === 'function' ? config(phase, context as never) : (config ?? {})) as never;
  };
}

/** Next.js loads its config several times, also in its workers, which inherit the environment. */
function isFirstToAsk({ out }: Updater): boolean {
  const taken = JSON.parse(process.env.SCANWIRE_NEXT_OUTPUTS ?? '[]') as string[];
  if (taken.includes(out)) return false;
  process.env.SCANWIRE_NEXT_OUTPUTS = JSON.stringify([...taken, out]);
  return true;
}

async function build(updater: Updater): Promise<void> {
  const { error, warnings } = messagesOf(await updater.update());
  for (const warning of warnings) console.warn(`[scanwire] ${warning}`);
  if (error) throw new ScanwireError('invalid-wiring', error);
}

async function serve(updater: Updater, settings: PluginSettings): Promise<void> {
  if (!isFirstToAsk(updater)) return;
  follow(updater, settings, console);
  log(await updater.update(), settings, console);
}
