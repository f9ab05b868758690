import type { DynamicModule, ForwardReference, ModuleMetadata, Provider } from '@nestjs/common';
import { MODULE_METADATA } from '@nestjs/common/constants.js';

export function providedToken(provider: Provider): unknown {
  return typeof provider === 'function' ? provider : provider.provide;
}

/** The tokens that these modules export, their re-exported modules' included. */
export async function exportedTokens(imports: ModuleMetadata['imports'] = []): Promise<Set<unknown>> {
  const tokens = new Set<unknown>();
  const modules = new Set<unknown>(await Promise.all(imports.map(unwrapped)));
  for (const module of modules) {
    const dynamic = module as Partial<DynamicModule> | undefined;
    const type = dynamic?.module ?? module;
    // A forward reference may not be ready yet. Nest reports a module that is really missing.
    if (typeof type !== 'function') continue;
    const listed = (list: 'imports' | 'exports', key: string): Promise<unknown[]> =>
      Promise.all(
        [...(Reflect.getMetadata(key, type) ?? []), ...(dynamic?.module ? (dynamic[list] ?? []) : [])].map(
          unwrapped,
        ),
      );
    const imported = await listed('imports', MODULE_METADATA.IMPORTS);
    for (const exported of await listed('exports', MODULE_METADATA.EXPORTS)) {
      const inner = imported.filter((each) => moduleClassOf(each) === moduleClassOf(exported));
      for (const each of inner) modules.add(each);
      if (inner.length === 0)
        tokens.add((exported as { provide?: unknown } | undefined)?.provide ?? exported);
    }
  }
  return tokens;
}

function moduleClassOf(module: unknown): unknown {
  return (module as Partial<DynamicModule> | undefined)?.module ?? module;
}

function unwrapped(entry: unknown): unknown {
  try {
    return (entry as Partial<ForwardReference<() => unknown>> | undefined)?.forwardRef?.() ?? entry;
  } catch {
    return undefined;
  }
}
