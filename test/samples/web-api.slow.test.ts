import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { CLI } from '../cli/run.js';
import { repository } from '../support/built-package.js';
import { Project } from '../support/project.js';
import { startProgram } from '../support/running-program.js';

const TRACE = '4bf92f3577b34da6a3ce929d0e0e4736';
let project: Project;

beforeAll(() => {
  project = new Project().install('express', 'croner', 'zod', '@types/express', '@types/node');
  cpSync(join(repository, 'samples/web-api'), project.root, { recursive: true });
});

async function startSample(env = {}) {
  const program = startProgram('src/main.ts', project.root, {
    SERVER_HOST: '127.0.0.1',
    SERVER_PORT: '0',
    ...env,
  });
  const url = `${(await program.printed(/Listening on (\S+)\n/))[1]}/notes`;
  const post = (text, headers = {}) =>
    fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ text }),
    });
  return { ...program, url, post };
}

test('the sample type-checks', () => {
  expect(project.attempt(['tsc', '-p', '.'])).toMatchObject({ status: 0, stdout: '' });
});

test('it serves its scanned endpoints, heeds its options, and echoes a correlation id', async () => {
  const { url, post, printed } = await startSample({ NOTE_MAX_LENGTH: '5' });
  const traced = await post('milk', { traceparent: `00-${TRACE}-00f067aa0ba902b7-01` });
  expect([traced.status, traced.headers.get('x-correlation-id')]).toEqual([201, TRACE]);
  await printed(new RegExp(`\\[${TRACE}\\] Added note 1`));

  const [tooLong, listed] = [await post('butter', { traceparent: 'nonsense' }), await fetch(url)];
  expect(tooLong.status).toBe(400);
  expect(await listed.json()).toMatchObject([{ id: 1, text: 'milk' }]);
  const generated = [tooLong, listed].map(({ headers }) => headers.get('x-correlation-id'));
  expect(generated.join()).toMatch(/^([\da-f]{32}),(?!\1)[\da-f]{32}$/);
});

test('it runs its job in a new scope each time, and stops in reverse on SIGTERM', async () => {
  const { post, printed, child, ended } = await startSample({ NOTE_KEEP_SECONDS: '0' });
  const ids = new Set();
  for (const note of [1, 2]) {
    ids.add((await post('soon gone')).headers.get('x-correlation-id'));
    ids.add((await printed(new RegExp(`\\[([\\da-f]{32})\\] Removed note ${note}`)))[1]);
  }
  expect(ids.size).toBe(4);

  child.kill('SIGTERM');
  const { status, output } = await ended;
  expect(output).not.toContain('scanwire warning');
  expect(output).toMatch(/\[host\] Server stopped\n\[host\] Scheduler stopped\n$/);
  expect(status).toBe(0);
});

test('it refuses to start on bad settings, and names them all', () => {
  const env = { SERVER_PORT: '70000', NOTE_MAX_LENGTH: 'plenty' };
  const { status, stderr } = project.attempt(['tsx', 'src/main.ts'], { env });
  expect(status).toBe(1);
  expect(stderr).toContain('server.port (SERVER_PORT), for ServerOptions, is invalid');
  expect(stderr).toContain('note.maxLength (NOTE_MAX_LENGTH), for NoteOptions, must be a number.');
  expect(stderr).not.toMatch(/70000|plenty/);
});

test('the command line finds its wiring sound, and shows the services of scanwire by their names', () => {
  expect(project.run(CLI, 'check', 'src/services.ts', '--strict')).toContain('0 problems');
  expect(project.run(CLI, 'list', 'src/services.ts')).toMatch(
    /^Configuration [^]*^ScopeAccessor +ScopeAccessor /m,
  );
});
