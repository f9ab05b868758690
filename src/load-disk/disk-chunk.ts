// What only a scan of the disk can need. It is built as a file of its own, which no bundle holds.
export { openDisk } from '../disk/disk-source.js';
export { isolation } from '../isolation/isolation.js';
export { typeChecks } from '../scan/select/type-checks.js';
