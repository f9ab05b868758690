import { describe, expect, it } from 'vitest';
import { APPLICATIONS } from './applications.js';
import { Application } from './support.js';

describe.each(Object.entries(APPLICATIONS))('compiled wiring with %s', (_, { files, inputs, expected }) => {
  const application = new Application(files);
  const use = async (provider) => (await application.load('use.ts')).default(provider);

  it('is a wiring that the container runs as expected', async () => {
    expect(await use(await application.container(inputs))).toEqual(expected);
  });

  it.each(['services.ts', 'plain.mjs'])('does the same as %s', async (out) => {
    expect(await use(await application.compiled(inputs, out))).toEqual(expected);
  });
});
