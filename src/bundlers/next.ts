import { ScanwireError } from '../model/errors.js';
import { isFolder } from '../project/files.js';
import { Follower, notUpdated } from './follower.js';
import { isSearched } from './inputs.js';
import { targetOf } from './options.js';
import type { PluginOptions } from './options.js';
import { Updater } from './updater.js';

const WATCHER_START_MS = 1000;

/** A Next.js config in its form as a function. */
export type NextConfigFunction<Config> = (phase: string, context?: object) => Promise<Config>;

/** Wraps a Next.js config. Writes the catalog or the compiled wiring for `next build`, and follows changes in `next dev`. */
export function scanwire(
  options: PluginOptions,
): <Config extends object = object>(
  config?: Config | ((phase: string, context: never) => Config | Promise<Config>),
) => NextConfigFunction<Config> {
  const target = targetOf(options);
  return (config) => async (phase, context) => {
    // Turbopack takes no plugins, so the work is done here, whichever bundler follows.
    if (phase === 'phase-production-build') await build(new Updater(target, process.cwd()));
    if (phase === 'phase-development-server') await follow(new Updater(target, process.cwd()));
    return (typeof config === 'function' ? config(phase, context as never) : (config ?? {})) as never;
  };
}

/** Next.js loads its config several times, also in its workers, which inherit the environment. */
function isFirstToAsk({ target }: Updater): boolean {
  const taken = JSON.parse(process.env.SCANWIRE_NEXT_OUTPUTS ?? '[]') as string[];
  if (taken.includes(target.out)) return false;
  process.env.SCANWIRE_NEXT_OUTPUTS = JSON.stringify([...taken, target.out]);
  return true;
}

async function build(updater: Updater): Promise<void> {
  const { error, warnings } = await updater.update();
  for (const warning of warnings) console.warn(`[scanwire] ${warning}`);
  if (error) throw new ScanwireError('invalid-wiring', error);
}

async function follow(updater: Updater): Promise<void> {
  if (!isFirstToAsk(updater)) return;
  const { watch: watchFiles } = await import('chokidar');
  const watched = new Set<string>();
  const watcher = watchFiles([], {
    ignoreInitial: true,
    ignorePermissionErrors: true,
    persistent: false,
    ignored: (path) => !watched.has(path) && !isSearched(path) && isFolder(path),
  });
  watcher.on('error', (error) => console.error(`[scanwire] Changes may be missed: ${String(error)}`));
  const follower = new Follower(updater, watcher, ({ error, warnings, watch }) => {
    const added = [...watch, updater.target.out].filter((path) => !watched.has(path));
    for (const path of added) watched.add(path);
    watcher.add(added);
    // A change made before the watcher has got to these paths raises no event.
    if (added.length > 0 && !error) follower.updateIn(WATCHER_START_MS);
    for (const warning of warnings) console.warn(`[scanwire] ${warning}`);
    if (error) console.error(`[scanwire] ${notUpdated(updater, error)}`);
  });
  await follower.start();
}
