import { staleCatalog } from '../../generate/catalog/stale-catalog.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import type { ScanPlan } from '../../scan/internal.js';

/** One error for the catalogs of these scans, if the sources have moved on since they were written. */
export async function staleCatalogs(plans: readonly ScanPlan[]): Promise<ScanwireError[]> {
  const differences = new Set<string>();
  for (const plan of plans) for (const each of await staleCatalog(plan)) differences.add(each);
  if (differences.size === 0) return [];
  const message = withHints(
    'The catalog is stale:',
    ...differences,
    'Write it again with "scanwire generate".',
  );
  return [new ScanwireError('stale-catalog', message, { differences: [...differences] })];
}
