import { describe, expect, test } from 'vitest';
import esbuild from '../../src/entries/esbuild.js';
import next from '../../src/entries/next.js';
import rollup from '../../src/entries/rollup.js';
import vite from '../../src/entries/vite.js';
import webpack from '../../src/entries/webpack.js';
import { settingsOf } from '../../src/bundlers/options.js';
import { rejectionOf, thrownBy } from '../support/errors.js';

describe.each(Object.entries({ esbuild, next, rollup, vite, webpack }))('the %s plugin', (_, scanwire) => {
  test.each([
    [{ wirring: 'a.ts' }, 'scanwire() needs options among wiring, out, compile, but got "wirring".'],
    [{ out: 'a.ts' }, 'scanwire() needs the option wiring together with out, but got undefined.'],
    [{ compile: true }, 'scanwire() needs the option wiring together with compile, but got undefined.'],
    [{ wiring: 1 }, 'scanwire() needs a path as wiring, but got 1.'],
    [{ wiring: 'a.ts', compile: 'yes' }, 'scanwire() needs one of true, false, but got "yes".'],
  ])('refuses the options %o', (options, message) => {
    expect(thrownBy(() => scanwire(options as never)).message).toBe(message);
  });
});

test('only the Vite plugin has work to do without a wiring module', () => {
  expect(vite()).toHaveLength(1);
  for (const scanwire of [esbuild, next, rollup, webpack])
    expect(thrownBy(() => scanwire(undefined as never)).message).toContain('needs a path as wiring');
});

test.each([
  [{ wiring: 'src/wiring.ts' }, 'src/wiring.catalog.ts'],
  [{ wiring: 'wiring.cjs', compile: true }, 'wiring.compiled.cjs'],
  [{ wiring: 'wiring.tsx', out: 'made.ts' }, 'made.ts'],
])('the options %o write %s', (options, out) => {
  expect(settingsOf(options).out).toBe(out);
});

describe('a Next.js config', () => {
  const wrap = next({ wiring: 'not-deployed.ts' });

  test('passes through as an object or a function, and needs no sources to serve', async () => {
    expect(await wrap({ basePath: '/a' })('phase-production-server')).toEqual({ basePath: '/a' });
    expect(await wrap(async (phase) => ({ phase }))('phase-test')).toEqual({ phase: 'phase-test' });
  });

  test('names a missing wiring module when it builds', async () => {
    const error = await rejectionOf(wrap()('phase-production-build'));
    expect(error.message).toContain('not-deployed.ts, which does not exist.');
  });
});
