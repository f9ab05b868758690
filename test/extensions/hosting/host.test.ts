import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { ServiceCollection } from 'scanwire';
import { HostedService, runHost, startHost } from 'scanwire/hosting';
import { describe, expect, it } from 'vitest';
import { rejectionOf } from '../../support/errors.js';

/** Hosted services A, B and C, which log their steps unless `changes` gives them other methods. */
function application(changes = {}) {
  const log = [];
  const services = new ServiceCollection();
  for (const name of ['A', 'B', 'C']) {
    const step = (what) => async () => {
      await sleep(1);
      log.push(`${what} ${name}`);
    };
    const type = Object.defineProperty(class {}, 'name', { value: name });
    Object.assign(type.prototype, { start: step('start'), stop: step('stop') }, changes[name]);
    if (name === 'A') type.prototype.dispose ??= () => log.push('disposed');
    services.addSingleton(HostedService, type);
  }
  return { services, steps: () => log.join(', '), log };
}

const failing = (message) => () => Promise.reject(new Error(message));

describe('the host', () => {
  it('starts in order, stops in reverse and then disposes, once however often it is told', async () => {
    const { services, steps } = application();
    const host = await startHost(services);
    expect(steps()).toBe('start A, start B, start C');
    await Promise.all([host.stop(), host[Symbol.asyncDispose](), host.stopped]);
    expect(steps()).toBe('start A, start B, start C, stop C, stop B, stop A, disposed');
  });

  it('stops what had started when a start fails', async () => {
    const { services, steps } = application({ B: { start: failing('port taken') } });
    const error = await rejectionOf(startHost(services));
    expect(error).toMatchObject({ code: 'hosted-service-failed', message: 'B.start() failed: port taken' });
    expect(error.cause.message).toBe('port taken');
    expect(steps()).toBe('start A, stop A, disposed');
  });

  it('goes on past failures while stopping, and reports them all', async () => {
    const { services, steps } = application({ A: { dispose: failing('a') }, C: { stop: failing('c') } });
    const error = await rejectionOf((await startHost(services)).stop());
    expect(error.code).toBe('host-failed');
    expect(error.problems.map(({ code }) => code)).toEqual(['hosted-service-failed', 'dispose-failed']);
    expect(steps()).toContain('stop B, stop A');
  });

  it('aborts the signal of each service only when its turn to stop has come, and waits for its work', async () => {
    const run = async function (signal) {
      await once(signal, 'abort');
      await sleep(5);
      log.push(`ran ${this.constructor.name}`);
    };
    const { services, steps, log } = application({ A: { run }, C: { run, stop: undefined } });
    await (await startHost(services)).stop();
    expect(steps()).toMatch(/start C, ran C, stop B, (stop A, ran A|ran A, stop A), disposed$/);
  });

  it('stops when background work fails, but not when it ends', async () => {
    const { services, steps } = application({ A: { run() {} }, C: { run: failing('queue gone') } });
    expect((await rejectionOf(runHost(services))).message).toBe('C.run() failed: queue gone');
    expect(steps()).toBe('start A, start B, start C, stop C, stop B, stop A, disposed');
  });

  it('gives up on a service that does not stop in time, tells it so, and stops the rest', async () => {
    let deadline;
    const { services, steps } = application({
      B: { stop: (signal) => new Promise(() => (deadline = signal)) },
    });
    const error = await rejectionOf((await startHost(services, { stopTimeout: 300 })).stop());
    expect(error.code).toBe('stop-timeout');
    expect(error.message).toContain('B did not stop within 300 ms.');
    expect(deadline.aborted).toBe(true);
    expect(steps()).toContain('stop C, stop A, disposed');
  });

  it.each([
    ['gives up', (signal) => sleep(60_000, null, { signal }), 'start A, stop A, disposed'],
    ['finishes', () => sleep(5), 'start A, stop B, stop A, disposed'],
  ])('can be stopped during a start that then %s', async (_, wait, expected) => {
    const controller = new AbortController();
    const { services, steps } = application({ B: { start: (signal) => (controller.abort(), wait(signal)) } });
    expect((await rejectionOf(startHost(services, { signal: controller.signal }))).code).toBe(
      'start-aborted',
    );
    expect(steps()).toBe(expected);
  });

  it('starts nothing when its signal has aborted already', async () => {
    const { services, steps } = application();
    await runHost(services, { signal: AbortSignal.abort() });
    expect(steps()).toBe('disposed');
  });

  it('takes a built provider, and leaves no listener on the process', async () => {
    const before = process.listenerCount('SIGTERM');
    const host = await startHost(application().services.build());
    expect(process.listenerCount('SIGTERM')).toBe(before + 1);
    await host.stop();
    expect(process.listenerCount('SIGTERM')).toBe(before);
  });

  it('starts nothing when a class is no hosted service', async () => {
    const { services, steps } = application({ C: { start: undefined, stop: undefined } });
    const error = await rejectionOf(startHost(services));
    expect(error.code).toBe('invalid-hosted-service');
    expect(error.message).toContain('C is registered as HostedService, but has no start(), run() or stop()');
    expect(steps()).toBe('disposed');
  });

  it.each([
    { stopTimeout: -1 },
    { stopOn: ['SIGKILL'] },
    { stopOn: 'SIGTERM' },
    { signal: 1 },
    { timeout: 1 },
  ])('refuses the options %j', async (options) => {
    expect((await rejectionOf(startHost(new ServiceCollection(), options))).code).toBe('invalid-argument');
  });
});
