import { pathToFileURL } from 'node:url';
import type { InlineConfig, Plugin, ResolvedConfig, RunnableDevEnvironment } from 'vite';
import { generateCatalog } from '../../catalog/generate/generate.js';
import type { GenerateResult } from '../../catalog/generate/generate.js';
import { planOf } from '../../catalog/generate/recording.js';
import { STAND_IN, namesCatalog } from '../../catalog/generate/stand-in.js';
import { isFile } from '../../project/files.js';
import { SHARED_IMPORTER } from '../../disk/shared-globals.js';
import { ScanwireError } from '../../model/errors.js';
import { isClass } from '../../model/lineage.js';

/** The Vite environment in which catalogs are generated. */
export const ENVIRONMENT = 'scanwire';

/** Runs the wiring module and the classes afresh, compiled as the project's Vite config says. */
export async function generateWithVite(
  config: ResolvedConfig,
  wiring: string,
  out: string,
): Promise<GenerateResult> {
  if (!isFile(wiring)) {
    const message = `scanwire() was given the wiring module ${wiring}, which does not exist.`;
    throw new ScanwireError('invalid-argument', message, { call: 'scanwire', value: wiring });
  }
  const environment = await openEnvironment(config, out);
  const globals = globalThis as { [SHARED_IMPORTER]?: unknown };
  const importer = (url: string): Promise<{ default?: unknown }> => environment.runner.import(url);
  // Its presence tells the disk that Vite runs the project's files. A server's own must stay in place.
  globals[SHARED_IMPORTER] ??= importer;
  try {
    const exported = await (await importer(pathToFileURL(wiring).href)).default;
    const plan = planOf(typeof exported === 'function' && !isClass(exported) ? await exported() : exported);
    const settings = { ...plan.settings, import: plan.settings.import ?? importer };
    return await generateCatalog({ '~plan': { ...plan, settings } }, { out });
  } finally {
    if (globals[SHARED_IMPORTER] === importer) delete globals[SHARED_IMPORTER];
    await environment.close();
  }
}

/** An environment without a server. Plugins keep state, so it gets its own from the config file. */
async function openEnvironment(config: ResolvedConfig, out: string): Promise<RunnableDevEnvironment> {
  const { createRunnableDevEnvironment, resolveConfig } = await import('vite');
  const { resolve, define } = config.inlineConfig;
  const { noExternal } = config.ssr;
  const inline: InlineConfig = {
    configFile: config.configFile ?? false,
    configLoader: config.inlineConfig.configLoader,
    root: config.root,
    mode: config.mode,
    logLevel: 'silent',
    resolve,
    define,
    plugins: [standIn(out)],
    environments: {
      [ENVIRONMENT]: {
        consumer: 'server',
        dev: { moduleRunnerTransform: true },
        // `true` is meant for builds: a module runner cannot take in CommonJS packages.
        resolve: { noExternal: noExternal === true ? [] : noExternal },
      },
    },
  };
  const environment = createRunnableDevEnvironment(ENVIRONMENT, await resolveConfig(inline, 'serve'), {
    hot: false,
    runnerOptions: { hmr: false, sourcemapInterceptor: false },
  });
  await environment.init();
  return environment;
}

/** A wiring module may import its own catalog, which may be stale or not yet written. */
function standIn(out: string): Plugin {
  const id = '\0scanwire-catalog';
  return {
    name: 'scanwire:stand-in',
    enforce: 'pre',
    resolveId: (source, importer) => (namesCatalog(source, importer, out) ? id : undefined),
    load: (wanted) => (wanted === id ? `export default ${STAND_IN};` : undefined),
  };
}
