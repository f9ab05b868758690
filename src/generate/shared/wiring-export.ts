// The user's module may import another copy of scanwire, or its other format.
import '../../platform/node.js';
import { ServiceCollection } from '../../container/internal.js';
import type { CollectionState } from '../../container/internal.js';
import { ScanwireError, show, withHints } from '../../model/errors.js';
import { isClass } from '../../model/lineage.js';
import { isPlainObject } from '../../model/plain-data.js';
import type { Chain } from '../../scan/internal.js';

export type WiringExport = Chain | ServiceCollection;

/** Which export of a wiring module is wanted. */
interface WantedExport {
  /** The module, as messages name it. */
  readonly file: string;
  /** Without it: the default export, or else the only one that can be the wiring. */
  readonly name?: string;
  /** The command or flag that cannot work with a collection, if there is one. */
  readonly scanNeededBy?: string;
}

// Scans and collections are recognised by their members, since the module may have loaded another copy of scanwire.

export function isScan(value: unknown): value is Chain {
  return typeof value === 'object' && value !== null && '~plan' in value && 'into' in value;
}

function isCollection(value: unknown): value is ServiceCollection {
  return typeof value === 'object' && value !== null && '~contents' in value;
}

function isPlainFunction(value: unknown): value is () => unknown {
  return typeof value === 'function' && !isClass(value);
}

/** The scan or collection that a loaded module exports, itself or through a function. */
export async function findWiring(
  loaded: unknown,
  { file, name: wanted, scanNeededBy }: WantedExport,
): Promise<WiringExport> {
  // What is neither a namespace nor an object of exports came from `module.exports = x`.
  const exports = new Map(isPlainObject(loaded) ? Object.entries(loaded as object) : [['default', loaded]]);
  const name = wanted ?? likeliestExport(exports);
  const names = [...exports.keys()];
  if (name === undefined || !exports.has(name)) {
    const message = withHints(
      wanted === undefined
        ? `${file} has no default export${names.length > 0 ? ', and no other that is clearly the wiring' : ''}.`
        : `${file} has no export named ${show(wanted)}.`,
      names.length > 0
        ? `Choose one with --export: ${names.join(', ')}. Or make it the default export.`
        : 'Export a scan, a ServiceCollection, or a function that gives one.',
    );
    throw new ScanwireError('no-wiring', message, { file });
  }
  const exported = await exports.get(name);
  const value = isPlainFunction(exported) ? await exported() : exported;
  if (isCollection(value) && scanNeededBy) {
    const message = withHints(
      `${scanNeededBy} needs a scan, but ${file} gives a collection, whose scans have already run.`,
      'Export the scan without into(), and name it with --export if it is not the default.',
    );
    throw new ScanwireError('not-a-scan', message, { file });
  }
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

/** Never guesses between two, and calls a named function only when the module offers nothing else. */
function likeliestExport(exports: ReadonlyMap<string, unknown>): string | undefined {
  if (exports.has('default')) return 'default';
  for (const test of [isCollection, isScan, isPlainFunction]) {
    const names = [...exports.keys()].filter((name) => test(exports.get(name)));
    if (names.length > 0) return names.length === 1 ? names[0] : undefined;
  }
  return undefined;
}

/** How to run an exported scan. */
interface ScanOverrides {
  /** In place of the scan's own. */
  readonly profiles?: readonly string[];
  /** Reads the sources, even if the scan names a catalog. */
  readonly fromDisk?: boolean;
}

/** What a collection holds, or what a scan registers in an empty one. Every command starts from this. */
export async function collectWiring(
  wiring: WiringExport,
  { profiles, fromDisk }: ScanOverrides,
): Promise<CollectionState> {
  if (isCollection(wiring)) return wiring['~contents']() as CollectionState;
  const plan = wiring['~plan'];
  const services = new ServiceCollection();
  await new (wiring.constructor as typeof Chain)({
    ...plan,
    context: profiles ? { ...plan.context, profiles } : plan.context,
    catalog: fromDisk ? undefined : plan.catalog,
  }).into(services);
  return services['~contents']() as CollectionState;
}
