import type { Plugin, ResolvedConfig, ViteDevServer } from 'vite';
import { isModule } from '../../project/module-names.js';
import { importerCode, loadProxy, resolutionOf } from './shared-importer.js';

const IMPORTER = 'virtual:scanwire-importer';
const RESOLVED_IMPORTER = `\0${IMPORTER}`;

/**
 * Lends Vite's module runner to the scans in the modules that it runs. Vite leaves an installed scanwire to Node,
 * whose `import()` cannot load TypeScript, or loads a second copy of each class. Vite 5 has no environments.
 */
export function importerPlugin(): Plugin {
  const scanningModules = new Set<string>();
  let config: ResolvedConfig;
  let underVitest = false;
  return {
    name: 'scanwire:importer',
    apply: 'serve',
    // By then every module is JavaScript, whatever it was written in.
    enforce: 'post',
    configResolved(resolved) {
      config = resolved;
      underVitest = config.plugins.some(({ name }) => /^vitest\b/.test(name));
    },
    configureServer(server) {
      if (underVitest) return;
      server.watcher.on('all', (_event, file) => isModule(file) && rerun(server, scanningModules));
    },
    resolveId: (id) => (id === IMPORTER ? RESOLVED_IMPORTER : undefined),
    load(id) {
      if (id !== RESOLVED_IMPORTER) return loadProxy(id);
      const code = importerCode(resolutionOf(this.environment?.config ?? config), Boolean(this.environment));
      return `${code}\nglobalThis[Symbol.for('scanwire.importer')] = importer;`;
    },
    transform(code, id, options) {
      // Vitest runs the tests of a simulated DOM in Node too, but as client modules.
      if (!(underVitest || options?.ssr) || !/["']scanwire["']/.test(code)) return undefined;
      if (/\bscan\b/.test(code)) scanningModules.add(id);
      // Imports are hoisted, and one at the end moves no line of the source map.
      return { code: `${code}\nimport '${IMPORTER}';`, map: null };
    },
  };
}

/** Vite cannot know which files a scan depends on, and any new or changed one may alter what it finds. */
function rerun(server: ViteDevServer, scanningModules: ReadonlySet<string>): void {
  if (!server.environments) {
    for (const id of scanningModules) server.moduleGraph.onFileChange(id);
    return;
  }
  for (const { config, moduleGraph, hot } of Object.values(server.environments)) {
    const modules = [...scanningModules].flatMap((id) => moduleGraph.getModuleById(id) ?? []);
    if (config.consumer !== 'server' || modules.length === 0) continue;
    for (const module of modules) moduleGraph.invalidateModule(module);
    hot.send({ type: 'full-reload' });
  }
}
