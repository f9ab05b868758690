import type { ClassDescription } from '../../model/declaration.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import type { ClassSource } from '../../model/source.js';
import type { ScanRecord } from '../../model/target.js';
import { requestsOf } from '../../scan/internal.js';
import type { ScanPlan } from '../../scan/internal.js';
import { callOf } from '../../stored/catalog-format.js';
import type { StoredCatalog } from '../../stored/catalog-format.js';
import type { StoredDeclaration } from '../../stored/format.js';
import { differencesBetween, stableNameOf } from './differences.js';
import { Encoder } from './encoder.js';
import type { StoredScan } from './encoder.js';

/** Codes by which the disk says that the sources are not there, as in a deployment. */
const NO_SOURCES: readonly string[] = ['base-not-found', 'disk-unavailable'];

/** One error for the catalogs that these scans ran on, if the sources have moved on since they were written. */
export async function staleCatalogErrors(
  scans: readonly Pick<ScanRecord, 'plan'>[],
): Promise<ScanwireError[]> {
  const differences = new Set<string>();
  for (const { plan } of scans)
    for (const each of plan ? await staleCatalog(plan as ScanPlan) : []) differences.add(each);
  if (differences.size === 0) return [];
  const message = withHints(
    'The catalog is stale:',
    ...differences,
    'Write it again with "scanwire generate".',
  );
  return [new ScanwireError('stale-catalog', message, { differences: [...differences] })];
}

/**
 * How the classes on the disk differ from those in a scan's catalog, a sentence each. Imports nothing, and
 * passes over what cannot change the wiring, such as a line number. Changed rules fail the scan itself.
 */
export async function staleCatalog(plan: ScanPlan): Promise<string[]> {
  const requests = plan.groups.flatMap(requestsOf);
  if (!plan.catalog || requests.length === 0) return [];
  let disk: ClassSource | undefined;
  try {
    disk = await plan.openSource({ ...plan, catalog: undefined, groups: [] });
    const findings = new Map<string, ClassDescription[]>();
    for (const request of requests) {
      const modules = await disk.find(request);
      for (const { error } of modules) if (error) throw error;
      findings.set(
        callOf(request),
        modules.flatMap((module) => module.classes),
      );
    }
    const old = storedScanOf(plan.catalog as StoredCatalog, [...findings.keys()]);
    const loaded = loadedIn(plan.catalog as StoredCatalog, old);
    const fresh = new Encoder(findings, (each) => loaded.has(stableNameOf(each))).encode();
    return differencesBetween(old, fresh).flatMap((each) => (each.affectsWiring ? each.sentence : []));
  } catch (error) {
    if (!(error instanceof ScanwireError)) throw error;
    return NO_SOURCES.includes(error.code) ? [] : [error.message];
  } finally {
    await disk?.close();
  }
}

/** What the catalog holds for these calls. Classes that only importing can find have no id, and are left out. */
function storedScanOf(catalog: StoredCatalog, calls: readonly string[]): StoredScan {
  const declarations = new Map(
    Object.entries(catalog.declarations).map(([key, json]) => [key, JSON.parse(json) as StoredDeclaration]),
  );
  const sources = calls.flatMap((call) => {
    const keys = catalog.sources[call]?.filter((key) => declarations.get(key)?.id);
    return keys ? [[call, keys] as const] : [];
  });
  return { sources: new Map(sources), declarations };
}

/**
 * The declarations that were loaded for the catalog: we run no rule here, so its choice stands. That is all that it
 * does not mark as omitted, except the project's interfaces without a token, so that gaining a token is a difference.
 */
function loadedIn({ values }: StoredCatalog, { declarations }: StoredScan): Set<string> {
  const loaded = [...declarations].filter(
    ([key, { omitted, kind, external }]) => !omitted && (key in values || !kind || external),
  );
  return new Set(loaded.map(([name, stored]) => stableNameOf({ name, ...stored })));
}
