import { tiering } from '../../src/container/code-generation.js';

// Every lookup goes through generated code from the first, so that the same tests cover that path too.
tiering.hotAfter = 0;
