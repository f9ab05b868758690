// What importing scanwire adds on Node, Bun and Deno, in a bundle or not.
import 'reflect-metadata/lite';
import { generateMaker } from '../container/runtime/code-generation.js';
import { tiering } from '../container/runtime/tiering.js';
import { loadDisk } from '../load-disk/load-disk.js';
import { platformDisk } from '../load-disk/platform-disk.js';
import { addChecks } from './checks.js';

platformDisk.open = loadDisk;
tiering.generate = generateMaker;
addChecks();
