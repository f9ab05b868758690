import { once } from 'node:events';
import { basename, dirname, sep } from 'node:path';
import { packageAround } from '../project/manifest.js';
import { isDeclarationFile, isModule, isTestFile } from '../project/module-names.js';
import { isWithin, relativeTo } from '../project/paths.js';

/** Milliseconds of quiet that end a burst of changes, such as a checkout. */
const QUIET = 100;

export interface Watched {
  /** The wiring module. Its whole package is watched, since a run that fails cannot say what it would have read. */
  readonly module: string;
  /** The file that each run may write. */
  readonly out: string;
  /** Gives further paths to watch, and never rejects. The signal says that a later change has overtaken it. */
  run(signal: AbortSignal): Promise<readonly string[]>;
}

function mayMatter(path: string): boolean {
  const name = basename(path);
  const isCode = (isModule(name) || isDeclarationFile(name)) && !isTestFile(name);
  return isCode || /^(package|[jt]sconfig.*)\.json$/.test(name);
}

/** Runs now and after each change, until the process is told to stop. Rejects when the watching itself fails. */
export async function watch({ module, out, run }: Watched): Promise<void> {
  const { watch: watchFiles } = await import('chokidar');
  const roots = [packageAround(dirname(module)) ?? dirname(module)];
  const isOpenTo = (root: string, path: string): boolean =>
    isWithin(root, path) && (root === path || !/(^|\/)(\.|node_modules(\/|$))/.test(relativeTo(root, path)));
  const isWatched = (path: string): boolean =>
    roots.some((root) => isOpenTo(root, path.replaceAll('/', sep)));
  const watcher = watchFiles([...roots], {
    ignoreInitial: true,
    ignorePermissionErrors: true,
    ignored: (path, stats) => !isWatched(path) || Boolean(stats?.isFile() && !mayMatter(path)),
  });

  let current = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const start = async (): Promise<void> => {
    current.abort();
    const { signal } = (current = new AbortController());
    for (const path of await run(signal)) {
      if (signal.aborted || isWatched(path)) continue;
      roots.push(path);
      watcher.add(path);
    }
  };
  try {
    await once(watcher, 'ready');
    watcher.on('all', (_event, path) => {
      if (path === out || !mayMatter(path)) return;
      clearTimeout(timer);
      timer = setTimeout(start, QUIET);
    });
    void start();
    const failure = once(watcher, 'error').then(([error]) => Promise.reject(error));
    await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM'), failure]);
  } finally {
    clearTimeout(timer);
    current.abort();
    await watcher.close();
  }
}
