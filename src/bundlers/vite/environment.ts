import type * as Vite from 'vite';

const NAME = 'scanwire';

/** An environment without a server, which compiles modules as the running command does. */
export async function openEnvironment(
  vite: typeof Vite,
  config: Vite.ResolvedConfig,
  plugin: Vite.Plugin,
): Promise<Vite.RunnableDevEnvironment> {
  const { command, mode, root, configFile, inlineConfig, ssr } = config;
  const env = {
    command,
    mode,
    isSsrBuild: command === 'build' && Boolean(config.build.ssr),
    isPreview: false,
  };
  // Plugins keep state, so the config file is loaded again for fresh ones.
  const loaded = configFile
    ? await vite.loadConfigFromFile(env, configFile, root, 'silent', undefined, inlineConfig.configLoader)
    : undefined;
  const written = loaded?.config ?? {};
  const applies = ({ name, apply = command }: Vite.Plugin): boolean =>
    !name?.startsWith('scanwire:') &&
    (typeof apply === 'function' ? apply({ ...written, mode }, env) : apply === command);
  const plugins = (await flatten(written.plugins)).filter(applies);

  const inline: Vite.InlineConfig = {
    ...written,
    configFile: false,
    root,
    mode,
    logLevel: 'silent',
    customLogger: undefined,
    // From the resolved config, which has what the command line and other plugins added.
    define: config.define,
    resolve: { ...written.resolve, ...inlineConfig.resolve, alias: config.resolve.alias },
    // Running modules needs a config for "serve", which would drop each plugin that has `apply: 'build'`.
    plugins: [plugin, ...plugins.map((each) => ({ ...each, apply: undefined }))],
    environments: {
      ...written.environments,
      [NAME]: {
        consumer: 'server',
        dev: { moduleRunnerTransform: true },
        resolve: {
          conditions: (config.environments.ssr ?? config).resolve.conditions,
          // `true` is meant for builds: a module runner cannot take in CommonJS packages.
          noExternal: ssr.noExternal === true ? [] : ssr.noExternal,
        },
      },
    },
  };
  const environment = vite.createRunnableDevEnvironment(NAME, await vite.resolveConfig(inline, 'serve'), {
    hot: false,
    runnerOptions: { hmr: false, sourcemapInterceptor: false },
  });
  await environment.init();
  return environment;
}

async function flatten(option: Vite.PluginOption): Promise<Vite.Plugin[]> {
  const given = await option;
  if (Array.isArray(given)) return (await Promise.all(given.map(flatten))).flat();
  return given ? [given as Vite.Plugin] : [];
}
