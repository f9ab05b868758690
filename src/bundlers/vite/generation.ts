import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as Vite from 'vite';
import { catalogGenerator } from '../../generate/catalog/generator.js';
import { generateWith, untilSettled } from '../../generate/shared/generator.js';
import type { GenerateResult } from '../../generate/shared/generator.js';
import { MARKER_PACKAGES, moduleWith } from '../../generate/shared/module-host.js';
import type { ModuleHost } from '../../generate/shared/module-host.js';
import { findWiring } from '../../generate/shared/wiring-export.js';
import { compiledWiring } from '../../generate/compiled/generator.js';
import type { SharedImporter } from '../../disk/shared-globals.js';
import { withHints } from '../../model/errors.js';
import type { ScanwireError } from '../../model/errors.js';
import { isModule } from '../../project/module-names.js';
import { relativeTo } from '../../project/paths.js';
import type { PluginSettings } from '../options.js';
import { generateWithNode } from '../updates.js';
import { openEnvironment } from './environment.js';
import { importerCode, loadProxy, resolutionOf } from './shared-importer.js';

/** Runs the wiring module afresh, compiled as the project's Vite config says. */
export async function generateWithVite(
  config: Vite.ResolvedConfig,
  settings: PluginSettings,
  signal: AbortSignal,
): Promise<GenerateResult> {
  // Vite 5 has no environments, and so no module runner without a server.
  if (!config.environments) {
    return generateWithNode(settings, config.root, signal).catch((error: ScanwireError) => {
      const hint = "Before Vite 6, the wiring module runs without Vite's aliases, define and plugins.";
      if (error.code === 'module-failed') error.message = withHints(error.message, hint);
      throw error;
    });
  }
  const vite = await import('vite');
  const { wiring: module, out, compile } = settings;
  const request = { file: relativeTo(config.root, module), scanNeededBy: compile ? undefined : 'generate' };
  return untilSettled(async (run) => {
    const modules = new VirtualModules(config);
    const environment = await openEnvironment(vite, config, modules.plugin);
    try {
      const id = modules.add(importerCode(resolutionOf(environment.config)));
      const importer = (await environment.runner.import<{ default: SharedImporter }>(id)).default;
      const host: ModuleHost = {
        import: importer,
        substitute: (...given) => modules.substitute(...given),
        loadedFiles: () =>
          [...environment.runner.evaluatedModules.idToModuleMap.values()]
            .filter(({ id }) => !id.startsWith('\0') && !modules.has(id))
            // With a query, as in `a.ts?raw`, a module has not run.
            .filter(({ id, file }) => !id.includes('?') || !isModule(file))
            .map(({ file, meta }) => (meta && 'externalize' in meta ? meta.externalize : file))
            .map((file) => (file.startsWith('file:') ? fileURLToPath(file) : resolve(file))),
      };
      return await generateWith(
        host,
        compile ? compiledWiring() : catalogGenerator(),
        { module, out, run },
        async () => findWiring(await importer(pathToFileURL(module).href), request),
      );
    } finally {
      modules.release();
      await environment.close();
    }
  });
}

/** The modules that take the place of others during one attempt. */
class VirtualModules {
  readonly #texts = new Map<string, string>();
  /** By importer and specifier. */
  readonly #substitutes = new Map<string, string>();
  readonly #releases: (() => void)[] = [];
  readonly #empty = this.add('');

  readonly plugin: Vite.Plugin = {
    name: 'scanwire:substitutes',
    enforce: 'pre',
    // As aliases, since Vite hands an installed package to Node without asking any plugin.
    config: () => ({
      resolve: { alias: MARKER_PACKAGES.map((find) => ({ find, replacement: this.#empty })) },
    }),
    resolveId: (source, importer = '') => {
      if (this.has(source)) return source;
      return this.#substitutes.get(`${resolve(importer)}\0${source}`);
    },
    load: (id) => this.#texts.get(id) ?? loadProxy(id),
  };

  constructor(private readonly config: Vite.ResolvedConfig) {}

  has(id: string): boolean {
    return this.#texts.has(id);
  }

  /** Gives the id of the new module. */
  add(text: string): string {
    const id = `/@scanwire/${this.#texts.size}.js`;
    this.#texts.set(id, text);
    return id;
  }

  substitute(importer: string, specifier: string, exports: object): void {
    const { text, release } = moduleWith(exports);
    this.#releases.push(release);
    const id = this.add(text);
    // Vite applies aliases before any plugin sees the specifier.
    const aliased = resolutionOf(this.config).aliases.map((each) =>
      specifier.replace(each.find, each.replacement),
    );
    for (const source of [specifier, ...aliased]) this.#substitutes.set(`${importer}\0${source}`, id);
  }

  release(): void {
    for (const release of this.#releases) release();
  }
}
