import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { EXTENSION, STAND_IN, namesCatalog } from '../catalog/generate/stand-in.js';

type Load = (specifier: string, parent: { filename?: string } | undefined, ...rest: unknown[]) => unknown;

/** Node 22.15 and later have `registerHooks`, which takes the place of `register`. */
const loader = Module as typeof Module & { _load: Load; registerHooks?(hooks: object): unknown };

/** Lets the user's code import the catalog `out` in this process, by a relative path, whatever state the file is in. */
export function standInFor(out: string): void {
  const { _load: load } = loader;
  const catalog = runInThisContext(`(${STAND_IN})`) as object;
  // Serves `require()` as well as a default import that was compiled to it.
  Object.assign(catalog, { __esModule: true, default: catalog });
  loader._load = (specifier, parent, ...rest) =>
    namesCatalog(specifier, parent?.filename, out) ? catalog : load.call(Module, specifier, parent, ...rest);

  // As text, since `register` runs a hook in another thread.
  const hook = `(specifier, context, next) => {
    const isFile = /^(\\.|file:)/.test(specifier) && URL.canParse(specifier, context.parentURL);
    const stem = isFile && new URL(specifier, context.parentURL).href.replace(${EXTENSION}, '');
    return stem === ${JSON.stringify(pathToFileURL(out).href.replace(EXTENSION, ''))}
      ? { url: ${JSON.stringify(moduleOf(`export default ${STAND_IN};`))}, shortCircuit: true }
      : next(specifier, context);
  }`;
  if (loader.registerHooks) loader.registerHooks({ resolve: runInThisContext(hook) });
  else Module.register(moduleOf(`export const resolve = ${hook};`));
}

function moduleOf(code: string): string {
  return `data:text/javascript,${encodeURIComponent(code)}`;
}
