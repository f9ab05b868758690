import { tiering } from '../../src/container/runtime/code-generation.js';

// Every service is hot from its first lookup, so that the container's tests cover the fast paths too.
tiering.hotAfter = 0;
tiering.mayGenerate = process.env.HOT_PATH === 'generated-code';
