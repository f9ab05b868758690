import { cpSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { repository } from '../support/built-package.js';
import { Project } from '../support/project.js';
import { startProgram } from '../support/running-program.js';

let project: Project;

beforeAll(() => {
  project = new Project().install('express', 'zod', '@types/express', '@types/node');
  cpSync(join(repository, 'samples/migration'), project.root, { recursive: true });
});

test('its own tests pass without a warning: both wirings make one graph, and fakes take effect', () => {
  for (const [file, count] of [
    ['same-graph', 2],
    ['loans', 3],
  ]) {
    const { status, stdout, stderr } = project.attempt([
      'tsx',
      '--test-reporter=tap',
      `test/${file}.test.ts`,
    ]);
    expect({ status, stderr }, stdout).toEqual({ status: 0, stderr: '' });
    expect(stdout).toContain(`# pass ${count}\n`);
  }
});

test('it has 30 classes or more, none of which knows of scanwire', () => {
  const app = project.path('src/app');
  const files = readdirSync(app, { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.ts'),
  );
  const text = files.map((file) => readFileSync(join(app, file), 'utf8')).join('');
  expect(text.match(/^export class /gm)!.length).toBeGreaterThanOrEqual(30);
  expect(text).not.toContain('scanwire');
});

test('it type-checks, and its CommonJS build serves validated and logged requests', async () => {
  const build = ['tsc', '-p', '.', '--noEmit', 'false', '--declaration', '--outDir', 'dist'];
  expect(project.attempt(build)).toMatchObject({ status: 0, stdout: '' });
  const program = startProgram('dist/src/main.js', project.root, {
    SECRET: 'for tests',
    PORT: '0',
    DATA_FILE: 'data.json',
  });
  const [, url] = await program.printed(/Listening on (\S+)\n/);
  const post = async (path, body, token?) => {
    const headers = { 'content-type': 'application/json', authorization: `Bearer ${token}` };
    const response = await fetch(url + path, { method: 'POST', headers, body: JSON.stringify(body) });
    return { status: response.status, ...(await response.json()) };
  };
  const member = { email: 'reader@example.com', password: 'long enough' };
  expect(await post('/books', member)).toMatchObject({
    status: 400,
    error: expect.stringContaining('title'),
  });
  await post('/members', member);
  const { token } = await post('/sessions', member);
  const { id: bookId } = await post('/books', { title: 'Tides', copies: 1 });
  const statuses = [];
  for (const each of ['forged', token, token]) statuses.push((await post('/loans', { bookId }, each)).status);
  expect(statuses).toEqual([401, 200, 409]);
  expect(await (await fetch(`${url}/statistics`)).json()).toEqual({ books: 1, loans: 1, members: 1 });
  await program.printed(/POST \/loans/);
});
