import type { SharedImporter } from '../../disk/shared-globals.js';

/** Whoever runs the user's modules while a file is generated: Node, or Vite. */
export interface ModuleHost {
  /** Set where the host is not Node's own loader. */
  readonly import?: SharedImporter;
  /** From now on, this file's import of the specifier gets these exports, and runs nothing. */
  substitute(importer: string, specifier: string, exports: Readonly<Record<string, unknown>>): void;
  /** The absolute paths of the files that have run. */
  loadedFiles(): string[];
}

/** These packages throw unless a framework's bundler replaces them, and export nothing. */
export const MARKER_PACKAGES: readonly string[] = ['server-only', 'client-only'];

const SUBSTITUTES = 'scanwire.substitutes';
const holder = globalThis as Record<symbol, Map<string, object> | undefined>;

/** The text of an ES module with the given exports, which it fetches from this process until `release`. */
export function moduleWith(exports: object): { text: string; release(): void } {
  const substitutes = (holder[Symbol.for(SUBSTITUTES)] ??= new Map<string, object>());
  const key = crypto.randomUUID();
  substitutes.set(key, exports);
  const lines = Object.keys(exports).map((name, at) => {
    const quoted = JSON.stringify(name);
    return `const _${at} = all[${quoted}]; export { _${at} as ${quoted} };`;
  });
  return {
    text: [`const all = globalThis[Symbol.for('${SUBSTITUTES}')].get('${key}');`, ...lines].join('\n'),
    release: () => void substitutes.delete(key),
  };
}
