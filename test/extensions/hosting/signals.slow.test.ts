import { beforeAll, describe, expect, it } from 'vitest';
import { Project } from '../../support/project.js';
import { startProgram } from '../../support/running-program.js';

const project = new Project({
  'workers/a.ts': `import type { HostedService } from 'scanwire/hosting';
    export class Cache implements HostedService {
      start() { console.log('start cache') }
      stop() { console.log('stop cache') }
      dispose() { console.log('disposed') }
    }`,
  'workers/b.ts': `export class QueueWorker {
      start() { console.log('start worker') }
      async stop() {
        console.log('stop worker');
        if (process.env.FORWARD) process.kill(process.pid, process.env.FORWARD);
        await new Promise((resolve) => setTimeout(resolve, Number(process.env.STOPPING ?? 20)));
      }
    }`,
  'unwatched.ts': `import { ServiceCollection } from 'scanwire';
    import { HostedService, startHost } from 'scanwire/hosting';
    const run = () => new Promise((_, reject) => setTimeout(reject, 50, new Error('queue gone')));
    await startHost(new ServiceCollection().addValue(HostedService, { run }));`,
  'main.ts': `import { ServiceCollection, scan } from 'scanwire';
    import { HostedService, runHost } from 'scanwire/hosting';
    const services = new ServiceCollection();
    await scan(import.meta).from('workers')
      .addClasses((c) => c.assignableTo(HostedService)).asImplementedInterfaces().withSingletonLifetime()
      .addClasses((c) => c.endingWith('Worker')).as(HostedService).withSingletonLifetime()
      .into(services);
    await runHost(services, { stopTimeout: 100_000 });
    console.log('done');`,
});

beforeAll(() => void project.install());

describe.skipIf(process.platform === 'win32')('a process that runs scanned hosted services', () => {
  it.each(['SIGTERM', 'SIGINT'])('stops them in reverse on %s, and exits cleanly', async (signal) => {
    const { child, printed, ended } = startProgram('main.ts', project.root);
    await printed(/start worker/);
    child.kill(signal);
    expect(await ended).toEqual({
      status: 0,
      signal: null,
      output: 'start cache\nstart worker\nstop worker\nstop cache\ndisposed\ndone\n',
    });
  });

  it('stops cleanly when a launcher forwards the signal that the terminal has sent', async () => {
    const { child, printed, ended } = startProgram('main.ts', project.root, { FORWARD: 'SIGINT' });
    await printed(/start worker/);
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ status: 0, output: expect.stringMatching(/disposed\ndone\n$/) });
  });

  it('ends at once on a later signal', async () => {
    const { child, printed, ended } = startProgram('main.ts', project.root, { STOPPING: '100000' });
    await printed(/start worker/);
    child.kill('SIGTERM');
    await printed(/stop worker/);
    const impatience = setInterval(() => child.kill('SIGTERM'), 200);
    void ended.then(() => clearInterval(impatience));
    expect((await ended).signal).toBe('SIGTERM');
  });
});

it('ends the process with an error when background work fails and nobody awaits the host', () => {
  const { status, stderr } = project.attempt(['tsx', 'unwatched.ts']);
  expect(stderr).toContain('run() failed: queue gone');
  expect(status).toBe(1);
});
