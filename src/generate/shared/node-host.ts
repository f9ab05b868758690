import Module, { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { MARKER_PACKAGES, moduleWith } from './module-host.js';
import type { ModuleHost } from './module-host.js';

type Load = (specifier: string, parent: { filename?: string } | undefined, ...rest: unknown[]) => unknown;

/** Node 22.15 and later have `registerHooks`, which takes the place of `register`. */
const loader = Module as typeof Module & { _load: Load; registerHooks?(hooks: object): unknown };

/** As text, since `register` runs hooks in another thread. The port brings substitutes, and takes what loads. */
const HOOKS = `(port, receive) => {
  const urls = new Map();
  return {
    resolve(specifier, context, next) {
      for (let got; (got = receive(port)); ) urls.set(...got.message);
      const url = urls.get(specifier + ' ' + context.parentURL?.split('?')[0]) ?? urls.get(specifier);
      return url ? { url, shortCircuit: true } : next(specifier, context);
    },
    load(url, context, next) {
      if (url.startsWith('file:')) port.postMessage(url);
      return next(url, context);
    },
  };
}`;

const HOOKS_MODULE = `import { receiveMessageOnPort } from 'node:worker_threads';
  let hooks;
  export const initialize = (port) => void (hooks = (${HOOKS})(port, receiveMessageOnPort));
  export const resolve = (...given) => hooks.resolve(...given);
  export const load = (...given) => hooks.load(...given);`;

/** Hooks into `import` and `require` for good, so the process must serve one attempt only. */
export function hookIntoNode(): ModuleHost {
  const { port1: port, port2: remote } = new MessageChannel();
  if (loader.registerHooks) {
    const makeHooks = runInThisContext(HOOKS) as (...given: unknown[]) => object;
    loader.registerHooks(makeHooks(remote, receiveMessageOnPort));
  } else Module.register(dataUrlOf(HOOKS_MODULE), { data: remote, transferList: [remote] });

  const required = new Map<string, unknown>();
  const { _load: load } = loader;
  loader._load = (specifier, parent, ...rest) =>
    required.get(keyOf(specifier, parent?.filename)) ??
    required.get(specifier) ??
    load.call(Module, specifier, parent, ...rest);

  function serve(key: string, exports: Readonly<Record<string, unknown>>): void {
    required.set(key, exports['module.exports'] ?? { __esModule: true, ...exports });
    port.postMessage([key, dataUrlOf(moduleWith(exports).text)]);
  }
  for (const name of MARKER_PACKAGES) serve(name, {});

  const imported: string[] = [];
  return {
    substitute: (importer, specifier, exports) => serve(keyOf(specifier, importer), exports),
    loadedFiles() {
      for (let got; (got = receiveMessageOnPort(port));) imported.push(fileURLToPath(got.message as string));
      return [...imported, ...Object.keys(createRequire(import.meta.url).cache)];
    },
  };
}

function keyOf(specifier: string, importer: string | undefined): string {
  return `${specifier} ${importer && pathToFileURL(importer).href}`;
}

function dataUrlOf(code: string): string {
  return `data:text/javascript,${encodeURIComponent(code)}`;
}
