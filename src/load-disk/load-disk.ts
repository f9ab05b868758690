import type * as Disk from './disk-chunk.js';

/** Filled in by the platform, where that has a disk. */
export const diskChunk: { load(sync: boolean): unknown } = {
  load() {
    throw new Error('this is not Node');
  },
};

let disk: typeof Disk | undefined;

/** What reads the disk. Once it is loaded, or with `sync`, there is no promise. Throws or rejects in a bundle. */
export function loadDisk(sync: boolean): typeof Disk | Promise<typeof Disk> {
  if (disk) return disk;
  const loading = diskChunk.load(sync) as typeof Disk | Promise<typeof Disk>;
  return 'then' in loading ? loading.then((loaded) => (disk = loaded)) : (disk = loading);
}
