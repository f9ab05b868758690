// Loads the disk's chunk in ways that no bundler follows, so that bundles hold neither globber nor parser.
const hidden = (...parts: string[]): string => ['.', ...parts].join('/');

/** The disk's module, or a promise of it unless `sync`. */
export function loadChunk(sync: boolean): unknown {
  if (typeof SCANWIRE_FORMAT === 'undefined') return import(/* @vite-ignore */ hidden('disk-chunk.js'));
  if (SCANWIRE_FORMAT === 'cjs') return module['require'.trim() as 'require'](hidden('scanwire-disk.cjs'));
  if (!sync) return import(/* webpackIgnore: true */ /* @vite-ignore */ hidden('scanwire-disk.js'));
  return process.getBuiltinModule('node:module').createRequire(import.meta.url)(hidden('scanwire-disk.js'));
}
