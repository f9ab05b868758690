import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { unlessStalled } from './stall-watch.js';

function importUrl(url: string): Promise<unknown> {
  return import(/* @vite-ignore */ url);
}

/** Whether `import()` is Node's own. Where Vite runs this file, it has put a call to its loader in its place. */
export const NODE_IMPORTS: boolean =
  /\bimport\(/.test(String(importUrl)) && !('bun' in process.versions || 'deno' in process.versions);

export function urlOf(file: string): string {
  return pathToFileURL(file).href;
}

let requireHere: NodeJS.Require | undefined;
let hasRequireFailed = false;

export function requireModule(file: string): unknown {
  try {
    return (requireHere ??= createRequire(import.meta.url))(file);
  } catch (error) {
    hasRequireFailed = true;
    throw error;
  }
}

/** After `require` refused a module for its top-level `await`, `import()` gives it unfinished. A static import waits. */
export async function importFile(file: string): Promise<unknown> {
  return hasRequireFailed ? (await importTogether([file]))[0] : importSafely(urlOf(file));
}

/**
 * The namespaces of several files. One module of static imports has Node read
 * them in parallel and run them in order. Separate `import()` calls either race or take three times as long.
 */
export async function importTogether(files: readonly string[]): Promise<unknown[]> {
  const imports = files.map((file, at) => `import * as m${at} from ${JSON.stringify(urlOf(file))};`);
  const text = `${imports.join('')}export default [${files.map((_, at) => `m${at}`).join()}];`;
  const all = await importSafely(`data:text/javascript,${text.replace(/[%#?]/g, encodeURIComponent)}`);
  return (all as { default: unknown[] }).default;
}

export async function importSafely(url: string): Promise<unknown> {
  try {
    return await unlessStalled(importUrl(url));
  } catch (error) {
    reported.add(error);
    throw error;
  } finally {
    if (reported.size > 0) ignoreEchoes();
  }
}

const reported = new Set<unknown>();

/**
 * When a CommonJS module throws under a static import, Node also raises that error as an unhandled rejection,
 * once for each importer, which would let one broken plugin end the process. Each echo comes within the turn
 * of the event loop in which the import settles.
 */
function ignoreEchoes(): void {
  if (process.listeners('unhandledRejection').includes(onUnhandled)) return;
  process.on('unhandledRejection', onUnhandled);
  setImmediate(() => process.off('unhandledRejection', onUnhandled));
}

function onUnhandled(reason: unknown): void {
  // Merely listening has turned off what Node does by default.
  if (!reported.has(reason) && process.listenerCount('unhandledRejection') === 1) throw reason;
}
