import { isClass } from '../model/lineage.js';
import { isService, isToken } from '../model/service.js';
import type { ServiceClass, Token } from '../model/service.js';

/** A class among a module's exports. */
export interface ExportedClass {
  readonly value: ServiceClass;
  readonly path: readonly string[];
}

function member(holder: unknown, name: string): unknown {
  return (holder as Record<string, unknown> | null | undefined)?.[name];
}

/** `import()` of a CommonJS module puts `module.exports` under `default`, and lists only some of its names. */
function holdersOf(loaded: unknown): unknown[] {
  return [loaded, readSafely(loaded, 'default')];
}

/** A module that passes on `Map` or `Error` does not export a class of its own. */
function isOwnClass(value: unknown): value is ServiceClass {
  return isClass(value) && !/\{\s*\[native code\]\s*\}$/.test(Function.prototype.toString.call(value));
}

/** The class or token at an export path. `declaredClass` takes the source's word that a function is a class. */
export function exportedValue(
  loaded: unknown,
  path: readonly string[],
  declaredClass: boolean,
): ServiceClass | Token | undefined {
  // `module.exports = X` is the default export, though nothing is called "default".
  for (const names of path[0] === 'default' ? [path, path.slice(1)] : [path]) {
    for (const holder of holdersOf(loaded)) {
      const value = names.reduce(member, holder);
      if (declaredClass && typeof value === 'function' && isService(value)) return value;
      if (isToken(value) || isOwnClass(value)) return value;
    }
  }
  return undefined;
}

/** Every class that a loaded module exports, once. */
export function exportedClasses(loaded: unknown): ExportedClass[] {
  const paths = new Map<ServiceClass, readonly string[]>();
  if (isOwnClass(loaded)) paths.set(loaded, ['default']);
  for (const holder of holdersOf(loaded)) {
    if (Object(holder) !== holder) continue;
    // Sorted as a module namespace is, so that `require` and `import()` give one order.
    for (const name of Object.keys(holder as object).sort()) {
      const value = readSafely(holder, name);
      if (isOwnClass(value) && !paths.has(value))
        paths.set(value, [name === 'module.exports' ? 'default' : name]);
    }
  }
  return [...paths].map(([value, path]) => ({ value, path }));
}

/** Packages export getters that throw, for a removed name or a missing optional dependency. */
function readSafely(holder: unknown, name: string): unknown {
  try {
    return member(holder, name);
  } catch {
    return undefined;
  }
}
