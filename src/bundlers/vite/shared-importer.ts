import type { ResolvedConfig } from 'vite';
import type { SharedImporter } from '../../disk/shared-globals.js';

/** How Vite resolves, for reading the types behind an import. */
type Resolution = Required<Pick<SharedImporter, 'aliases' | 'conditions'>>;

const QUERY = '?scanwire-import=';

/**
 * The text of a module that default-exports an importer. Its `import()` passes through Vite, like the
 * application's own. Given a specifier, it imports a proxy: a module that stands where the importing file stands,
 * so that aliases, conditions and externals apply as they do to that file. The specifier travels in hex, or a
 * plugin could take its extension for the proxy's.
 */
export function importerCode({ aliases, conditions }: Resolution, takesUrls = true): string {
  const written = aliases.map(({ find, replacement }) => {
    const pattern = typeof find === 'string' ? JSON.stringify(find) : String(find);
    return `{ find: ${pattern}, replacement: ${JSON.stringify(replacement)} }`;
  });
  // Vite 5 takes a file URL for the name of a package.
  const id = takesUrls ? 'url' : `'/@fs' + decodeURIComponent(new URL(url).pathname) + new URL(url).search`;
  return `const load = (url) => import(/* @vite-ignore */ ${id});
const importer = async (url, specifier) =>
  specifier ? (await load(url + '${QUERY}' + Buffer.from(specifier).toString('hex'))).default : load(url);
importer.aliases = [${written.join(', ')}];
importer.conditions = ${JSON.stringify(conditions)};
export default importer;`;
}

/** The text of a proxy, for a plugin's `load`. */
export function loadProxy(id: string): string | undefined {
  const hex = id.split(QUERY)[1];
  if (hex === undefined) return undefined;
  return `import * as all from ${JSON.stringify(Buffer.from(hex, 'hex').toString())}; export default all;`;
}

export function resolutionOf(
  config: Pick<ResolvedConfig, 'isProduction'> & { resolve: Partial<ResolvedConfig['resolve']> },
): Resolution {
  const { alias = [], conditions = [] } = config.resolve;
  const mode = config.isProduction ? 'production' : 'development';
  return {
    aliases: alias.flatMap(({ find, replacement }) =>
      typeof replacement === 'string' ? { find, replacement } : [],
    ),
    conditions: conditions.map((each) => (each === 'development|production' ? mode : each)),
  };
}
