import type { ClassSource, DiskSettings, SourceRequest } from '../model/source.js';
import type * as DiskChunk from './disk-chunk.js';
import { loadChunk } from './load-chunk.js';
import { refuseDisk } from './platform-disk.js';

type Disk = typeof DiskChunk;

let disk: Disk | undefined;

/** Loads what reads the disk, and opens it. Once that is loaded, or with `sync`, there is no promise. */
export function loadDisk(
  settings: DiskSettings,
  requests: readonly SourceRequest[],
): ClassSource | Promise<ClassSource> {
  const open = (loaded: Disk): ClassSource => {
    const { openDisk, isolation, typeChecks } = (disk = loaded);
    return { ...openDisk(settings, requests), isolation, typeChecks };
  };
  let loading: Disk | Promise<Disk>;
  try {
    if (settings.caller === '') throw new Error('import.meta has no url here');
    loading = disk ?? (loadChunk(settings.sync ?? false) as Disk | Promise<Disk>);
  } catch (cause) {
    return refuseDisk(cause);
  }
  return 'openDisk' in loading ? open(loading) : loading.then(open, refuseDisk);
}
