import type { Plugin, ViteDevServer } from 'vite';
import { isModule } from '../../project/module-names.js';
import { ENVIRONMENT } from './generation.js';

const IMPORTER = 'virtual:scanwire-importer';
const RESOLVED_IMPORTER = `\0${IMPORTER}`;

/**
 * Vite leaves an installed scanwire to Node, whose `import()` cannot load TypeScript, or loads a second copy of
 * each class. This `import()` passes through Vite, like the application's own.
 */
const IMPORTER_CODE = `globalThis[Symbol.for('scanwire.importer')] = (url) => import(/* @vite-ignore */ url);`;

/** Lends Vite's module runner to the scans in the modules that it runs. */
export function importerPlugin(): Plugin {
  const scanningModules = new Set<string>();
  let underVitest = false;
  return {
    name: 'scanwire:importer',
    apply: 'serve',
    // By then every module is JavaScript, whatever it was written in.
    enforce: 'post',
    applyToEnvironment: ({ name }) => name !== ENVIRONMENT,
    configResolved({ plugins }) {
      underVitest = plugins.some(({ name }) => /^vitest\b/.test(name));
    },
    configureServer(server) {
      if (underVitest) return;
      server.watcher.on('all', (_event, file) => isModule(file) && rerun(server, scanningModules));
    },
    resolveId: (id) => (id === IMPORTER ? RESOLVED_IMPORTER : undefined),
    load: (id) => (id === RESOLVED_IMPORTER ? IMPORTER_CODE : undefined),
    transform(code, id) {
      // Vitest runs the tests of a simulated DOM in Node too, but as client modules.
      const runsInNode = underVitest || this.environment.config.consumer === 'server';
      if (!runsInNode || !/["']scanwire["']/.test(code)) return undefined;
      if (/\bscan\b/.test(code)) scanningModules.add(id);
      // Imports are hoisted, and one at the end moves no line of the source map.
      return { code: `${code}\nimport '${IMPORTER}';`, map: null };
    },
  };
}

/** Vite cannot know which files a scan depends on, and any new or changed one may alter what it finds. */
function rerun(server: ViteDevServer, scanningModules: ReadonlySet<string>): void {
  for (const { config, moduleGraph, hot } of Object.values(server.environments)) {
    const modules = [...scanningModules].flatMap((id) => moduleGraph.getModuleById(id) ?? []);
    if (config.consumer !== 'server' || modules.length === 0) continue;
    for (const module of modules) moduleGraph.invalidateModule(module);
    hot.send({ type: 'full-reload' });
  }
}
