import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = fileURLToPath(new URL('src', import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^scanwire$/, replacement: `${source}/index.ts` },
      { find: /^scanwire\/(\w+)$/, replacement: `${source}/entries/$1.ts` },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['**/fixtures/**'],
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
