// Takes the place of node.ts in bundles for browsers and workers. They have no disk, some of them refuse any
// computed import, and all of them pay for each byte.
export {};
