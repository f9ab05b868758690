import type * as Disk from './disk-chunk.js';
import { loadChunk } from './for-node.js';

let disk: typeof Disk | undefined;

/** What reads the disk. Once it is loaded, or with `sync`, there is no promise. Throws or rejects in a bundle. */
export function loadDisk(sync: boolean): typeof Disk | Promise<typeof Disk> {
  if (disk) return disk;
  const loading = loadChunk(sync) as typeof Disk | Promise<typeof Disk>;
  return 'then' in loading ? loading.then((loaded) => (disk = loaded)) : (disk = loading);
}
