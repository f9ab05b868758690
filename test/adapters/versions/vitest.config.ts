import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import base from '../../../vitest.config.js';

/** The node_modules whose containers take the place of the checkout's. */
const modules = process.env.CONTAINERS!;
const CONTAINER = /^(inversify|tsyringe|awilix|reflect-metadata|@nestjs\/[\w-]+)(?:\/|$)/;

export default defineConfig({
  resolve: base.resolve,
  plugins: [
    {
      name: 'other-releases',
      enforce: 'pre',
      resolveId(source) {
        const name = CONTAINER.exec(source)?.[1];
        // scanwire brings its own copy of reflect-metadata/lite, whatever the application has.
        if (!name || source === 'reflect-metadata/lite' || !existsSync(join(modules, name))) return undefined;
        return this.resolve(source, join(modules, '../package.json'));
      },
    },
  ],
  test: { include: ['test/adapters/versions/suite.ts'], testTimeout: 120_000 },
});
