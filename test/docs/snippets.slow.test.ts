import { basename } from 'node:path';
import { testExamples } from '../support/example-suite.js';
import { examplesOf } from '../support/examples.js';
import { pages, textOf } from '../support/pages.js';

// DOCS=scanning.md,errors.md checks only those pages.
const chosen = pages.filter((page) => process.env.DOCS?.split(',').includes(basename(page)) ?? true);

testExamples(chosen.map((page) => ({ page, ...examplesOf(textOf(page)) })));
