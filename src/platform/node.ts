// What importing scanwire adds on Node, Bun and Deno, in a bundle or not. This is the one module that has effects.
import 'reflect-metadata/lite';
import { enableHintSearch } from '../container/diagnostics/missing-hints.js';
import { generateMaker } from '../container/runtime/code-generation.js';
import { tiering } from '../container/runtime/tiering.js';
import { loadChunk } from '../load-disk/load-chunk.js';
import { diskChunk } from '../load-disk/load-disk.js';

diskChunk.load = loadChunk;
tiering.generate = generateMaker;
enableHintSearch();
