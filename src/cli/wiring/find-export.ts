import { ScanwireError, show, withHints } from '../../model/errors.js';
import { isClass } from '../../model/lineage.js';
import type { Chain } from '../../scan/internal.js';

export interface Collection {
  '~contents'(): unknown;
}

export function isScan(value: unknown): value is Chain {
  return typeof value === 'object' && value !== null && '~plan' in value && 'into' in value;
}

function isCollection(value: unknown): value is Collection {
  return typeof value === 'object' && value !== null && '~contents' in value;
}

function isPlainFunction(value: unknown): value is () => unknown {
  return typeof value === 'function' && !isClass(value);
}

/** The scan or collection that a module exports, itself or through a function. `file` is for messages. */
export async function findExport(
  loaded: unknown,
  file: string,
  wanted: string | undefined,
): Promise<Chain | Collection> {
  const exports = exportsOf(loaded);
  const name = wanted ?? likeliestExport(exports);
  const names = [...exports.keys()];
  if (name === undefined || !exports.has(name)) {
    const message = withHints(
      wanted === undefined
        ? `${file} has no default export${names.length > 0 ? ', and no other that is clearly the wiring' : ''}.`
        : `${file} has no export named ${show(wanted)}.`,
      names.length > 0
        ? `Choose one with --export: ${names.join(', ')}.`
        : 'Export a scan, a ServiceCollection, or a function that gives one.',
    );
    throw new ScanwireError('no-wiring', message, { file });
  }
  const exported = await exports.get(name);
  const value = isPlainFunction(exported) ? await exported() : exported;
  if (isScan(value) || isCollection(value)) return value;

  const has = (member: string): boolean => member in Object(value);
  const message = withHints(
    `The ${name === 'default' ? 'default export' : `export ${show(name)}`} of ${file} ` +
      `${value === exported ? 'is' : 'gives'} ${show(value)}, which is neither a scan nor a ServiceCollection.`,
    has('createScope') && 'That is a provider: export the collection that it was built from.',
    has('registrations') &&
      'That is the report of a scan: export the scan without into(), or the collection.',
    names.length > 1 &&
      `Or choose another with --export: ${names.filter((each) => each !== name).join(', ')}.`,
  );
  throw new ScanwireError('no-wiring', message, { file });
}

/** By name, for a namespace, for `module.exports = x`, and for CommonJS that was compiled from ES syntax. */
function exportsOf(loaded: unknown): Map<string, unknown> {
  const isBag = (value: unknown): boolean =>
    typeof value === 'object' &&
    value !== null &&
    [null, Object.prototype].includes(Object.getPrototypeOf(value));
  return new Map(isBag(loaded) ? Object.entries(loaded as object) : [['default', loaded]]);
}

/** Never guesses between two, and calls a named function only when the module offers nothing else. */
function likeliestExport(exports: ReadonlyMap<string, unknown>): string | undefined {
  if (exports.has('default')) return 'default';
  for (const test of [isCollection, isScan, isPlainFunction]) {
    const names = [...exports.keys()].filter((name) => test(exports.get(name)));
    if (names.length > 0) return names.length === 1 ? names[0] : undefined;
  }
  return undefined;
}
