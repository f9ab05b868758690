import { isClass } from '../../model/lineage.js';

/** The functions by which a generated file reads CommonJS modules. None reads a key that a value lacks. */
export type InteropHelper = 'exported' | 'defaultOf' | 'reloaded';

/** What the compiler takes for a default export depends on its settings. This takes off one `default`. */
export const EXPORTED_TYPE =
  'type Exported<T> = T extends globalThis.Function ? T : T extends { default: infer Inner } ? Inner : T;';

export function printInterop(helper: InteropHelper, typeScript: boolean): string {
  const typed = (annotation: string): string => (typeScript ? annotation : '');
  const any = typed(': any');
  switch (helper) {
    case 'exported':
      return `// Node lists only some exports of a CommonJS module, and has all of them under "default".
function exported(from${any}, name${typed(': string')})${any} {
  return (name in from ? from : from.default)[name];
}`;
    case 'defaultOf':
      return `// Runtimes and bundlers wrap a CommonJS module's default export in "default" twice, once or not at all.
// A class is the first function in there. Any other value is known by how often it nests "default" itself.
function defaultOf(from${any}, depth${typed('?: number')})${any} {
  const layers${typed(': unknown[]')} = [];
  while (layers.indexOf(from) < 0) {
    if (depth === undefined && typeof from === 'function') return from;
    layers.unshift(from);
    if (Object.getOwnPropertyDescriptor(Object(from), 'default')) from = from.default;
  }
  return layers[depth ?? 0];
}`;
    case 'reloaded':
      return `${typed('declare const require: (specifier: string) => unknown;\n\n')}// In an import cycle, a file that was still loading may have replaced its exports since.
function reloaded(early${any}, again${typed(': () => unknown')})${any} {
  return typeof early === 'object' && Object.keys(early).length === 0 ? again() : early;
}`;
  }
}

/** What `defaultOf` must be told: 1 for `{ default: 'en' }`. Nothing for a class, which may be a stand-in here. */
export function defaultDepthOf(value: unknown): number | undefined {
  if (isClass(value)) return undefined;
  const layers = new Set([value]);
  for (const layer of layers)
    if (Object.hasOwn(Object(layer) as object, 'default'))
      layers.add((layer as { default: unknown }).default);
  return layers.size - 1;
}
