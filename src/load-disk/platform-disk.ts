import { ScanwireError, messageOf, withHints } from '../model/errors.js';
import type { ClassSource, DiskSettings, SourceRequest } from '../model/source.js';

/** Filled in by the platform, where that has a disk. */
export const platformDisk: {
  open(settings: DiskSettings, requests: readonly SourceRequest[]): ClassSource | Promise<ClassSource>;
} = { open: () => refuseDisk(new Error('this is not Node')) };

export function refuseDisk(cause: unknown): never {
  const message = withHints(
    `This scan cannot read the disk, as happens in a bundle or a browser: ${messageOf(cause)}`,
    'Write a catalog with "scanwire generate", and run the scan with .using(catalog).',
  );
  throw new ScanwireError('disk-unavailable', message, { cause });
}
