import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const root = fileURLToPath(new URL('.', import.meta.url));
const source = fileURLToPath(new URL('src', import.meta.url));

/** Installs, stress and runs of whole toolchains: `npm run test:slow`. */
const SLOW = 'test/**/*.slow.test.ts';

export default defineConfig({
  plugins: [
    {
      // Not a `define`, so that only the runs which compile wiring pay for cutting the texts.
      name: 'helper-texts',
      async transform(code, id) {
        if (!id.endsWith('/src/generate/compiled/helper-texts.ts')) return undefined;
        const { helperTextsConstant } = await import('./build/helper-texts.js');
        return code.replace('SCANWIRE_HELPER_TEXTS', () => helperTextsConstant(root));
      },
    },
  ],
  resolve: {
    alias: [
      { find: /^scanwire$/, replacement: `${source}/index.ts` },
      { find: /^scanwire\/(\w+)$/, replacement: `${source}/entries/$1.ts` },
    ],
  },
  test: {
    exclude: ['**/fixtures/**', '**/node_modules/**', 'test/matrix/**'],
    // The default leaves one core idle, which on two cores is half the machine.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 300_000,
    projects: [
      { extends: true, test: { name: 'all', include: ['test/**/*.test.ts'], exclude: [SLOW] } },
      { extends: true, test: { name: 'slow', include: [SLOW] } },
      // The container has three ways to make an instance, and each must pass the same tests.
      ...['generated-code', 'closures'].map((name) => ({
        extends: true as const,
        test: {
          name,
          include: ['test/container/*.test.ts'],
          exclude: [SLOW],
          isolate: false,
          setupFiles: ['test/support/always-hot.ts'],
          env: { HOT_PATH: name },
        },
      })),
    ],
  },
});
