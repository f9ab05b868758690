/** Takes the place of for-node.ts in bundles for browsers and workers, some of which refuse any computed import. */
export function loadChunk(): never {
  throw new Error('this is not Node');
}
