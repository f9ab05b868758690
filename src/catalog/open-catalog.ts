import { ScanwireError } from '../model/errors.js';
import type { Catalog, ClassSource } from '../model/source.js';

export function openCatalog(catalog: Catalog): ClassSource {
  throw new ScanwireError('invalid-catalog', `Catalog format ${catalog.scanwireCatalog} is not known.`);
}
