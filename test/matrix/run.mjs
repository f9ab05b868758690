// Runs one application, on the packed package, in every environment that the docs name.
// Arguments choose environments by a part of their name. MATRIX_DIR names a folder to install into and keep.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { App } from './app.mjs';
import { BUNDLERS } from './bundlers.mjs';
import { NEXT } from './next.mjs';
import { RUNTIMES } from './runtimes.mjs';
import { SERVERLESS } from './serverless.mjs';
import { install, programsIn } from './tools.mjs';

const all = readFileSync(new URL('fixtures/expected.txt', import.meta.url), 'utf8').trim();
// Compiled wiring has no report, only what the application does.
const expected = { all, result: all.split('\n').slice(-3).join('\n') };
const wanted = process.argv.slice(2);
const chosen = [...RUNTIMES, ...BUNDLERS, ...SERVERLESS, ...NEXT].filter(
  ([name]) => wanted.length === 0 || wanted.some((part) => name.includes(part)),
);
if (chosen.length === 0) throw new Error(`No environment is named like ${wanted.join(' or ')}.`);

const kept = process.env.MATRIX_DIR;
const folder = kept ? join(kept, 'scanwire-matrix') : mkdtempSync(join(tmpdir(), 'scanwire-matrix-'));
mkdirSync(folder, { recursive: true });
const root = realpathSync(folder);
let passed = 0;
try {
  await install(root);
  for (const [name, style, start, part = 'all'] of chosen) {
    try {
      const app = new App(join(root, name.replace(/\W+/g, '-')), programsIn(root), style);
      assert.equal((await start(app)).trim(), expected[part]);
      passed++;
      console.log(`ok    ${name}`);
    } catch (error) {
      console.log(`FAIL  ${name}\n${error.message.replace(/^/gm, '      ')}`);
    }
  }
} catch (error) {
  console.log(`FAIL  Installing\n${error.message}`);
} finally {
  if (!kept) rmSync(root, { recursive: true, force: true });
}
console.log(`${passed} passed, ${chosen.length - passed} failed`);
process.exitCode = passed === chosen.length ? 0 : 1;
