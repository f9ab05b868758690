import { Module } from 'node:module';
import { join } from 'node:path';
import type FastGlob from 'fast-glob';
import type * as Minimatch from 'minimatch';
import type * as OxcResolver from 'oxc-resolver';
import type WriteFileAtomic from 'write-file-atomic';
import type * as Yaml from 'yaml';
import { nodeFlags, permissionDenied } from './node-flags.js';

let loader: NodeJS.Require | undefined;

/**
 * The runtime's own `require`. Jest's cannot load an ES module such as the parser, and Jest hands out a subclass
 * of `Module` that makes only its own kind.
 */
function realRequire(): NodeJS.Require {
  const base = Object.getPrototypeOf(Module) as Partial<typeof Module> | null;
  return (loader ??= (base?.createRequire ?? Module.createRequire)(import.meta.url));
}

/** Loads a package or a built-in module on first need. */
export function requireDependency<T>(name: string): T {
  try {
    return realRequire()(name) as T;
  } catch (cause) {
    if (!process.permission) throw cause;
    // The parser and the resolver are native, and their loaders hide why they failed.
    if (name.startsWith('oxc-') && !nodeFlags().includes('--allow-addons'))
      throw permissionDenied(`load the native addon ${name}`, '--allow-addons', cause);
    throw permissionDenied(`load ${name}`, '--allow-fs-read=<the node_modules folder>', cause);
  }
}

/** Each folder that a package could be loaded from. Listing them is much quicker than resolving it. */
export function dependencyFolders(name: string): string[] {
  return (realRequire().resolve.paths(name) ?? []).map((folder) => join(folder, name));
}

// Each takes milliseconds to load, and most scans need none.

export function fastGlob(): typeof FastGlob {
  return requireDependency('fast-glob');
}

export function minimatch(): typeof Minimatch {
  return requireDependency('minimatch');
}

export function oxcResolver(): typeof OxcResolver {
  return requireDependency('oxc-resolver');
}

export function writeFileAtomic(): typeof WriteFileAtomic {
  return requireDependency('write-file-atomic');
}

export function yaml(): typeof Yaml {
  return requireDependency('yaml');
}

/** The matcher inside fast-glob. */
export function micromatch(): {
  braces(glob: string, options: object): string[];
  makeRe(glob: string, options: object): RegExp;
  scan(glob: string): { isGlob: boolean };
} {
  return requireDependency('micromatch');
}
