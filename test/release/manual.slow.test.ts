// The programs of the manual as it was released. Each still compiles, and prints what it printed.
import { testExamples } from '../support/example-suite.js';
import { textOf } from '../support/pages.js';

testExamples(JSON.parse(textOf('test/release/fixtures/b637cc8-manual.json')));
