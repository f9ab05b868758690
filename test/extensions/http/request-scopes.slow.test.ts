import { once } from 'node:events';
import { Agent, request as httpRequest } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { ServiceCollection } from 'scanwire';
import { ScopeAccessor, startHost } from 'scanwire/hosting';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { thrownBy } from '../../support/errors.js';
import { FRAMEWORKS } from './servers.js';

const eventually = (check) => vi.waitFor(check, { timeout: 60_000 });

function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}

describe.each(FRAMEWORKS)('$name', ({ name, entry, idOf, start }) => {
  /** A server whose every request makes one scoped Visit. */
  async function arrange(routes, options?) {
    const visits = [];
    class Visit {
      static inject = [entry.HttpRequest];
      disposals = 0;
      constructor(request) {
        this.id = idOf(request);
        visits.push(this);
      }
      dispose() {
        this.disposals++;
        return routes.disposing?.();
      }
    }
    const services = new ServiceCollection().addScoped(Visit);
    entry.addRequestScopes(services);
    const provider = services.build();
    const accessor = provider.get(ScopeAccessor);
    const { port, close } = await start(
      provider,
      {
        first: (scope) => (routes.first ?? (() => {}))(scope.get(Visit)),
        handle: (scope, body) => routes.handle(scope.get(Visit), body),
        failed: (scope) => `failed ${scope.get(Visit).id}`,
      },
      options,
    );
    const agent = new Agent({ keepAlive: true });
    onTestFinished(() => (agent.destroy(), close()));
    const open = (id = '1', method = 'GET') => {
      const headers = { 'x-id': id, ...(method === 'POST' && { 'content-type': 'application/json' }) };
      return httpRequest({ host: '127.0.0.1', port, agent, method, headers }).on('error', () => {});
    };
    const answerTo = async (request) => text((await once(request, 'response'))[0]);
    const disposed = (expected) =>
      eventually(() => expect(visits.map((each) => each.disposals)).toEqual(expected));
    return { visits, provider, port, open, answerTo, disposed, current: () => accessor.get(Visit) };
  }

  it('keeps 2,000 requests apart, 100 at a time and some aborted, and disposes every scope once', async () => {
    const KINDS = ['plain', 'plain', 'plain', 'stream', 'stream', 'fail', 'plain', 'abort', 'cut', 'upload'];
    const kindOf = (id) => KINDS[id % KINDS.length];
    const clients = new Map();
    const wrongs = [];
    const check = (visit, id, mustBeOpen = true) => {
      if (visit.id !== id || (mustBeOpen && (visit.disposals > 0 || app.current() !== visit)))
        wrongs.push(id);
      return `${visit.id};`;
    };
    async function* chunks(visit, id) {
      for (let at = 0; at < 4; at++)
        yield await sleep(id % 3).then(() => check(visit, id, kindOf(id) !== 'cut'));
      // Without this, the stream could be over before the client has cut it.
      while (kindOf(id) === 'cut' && visit.disposals === 0) yield await sleep(5, '.');
    }
    const app = await arrange({
      first: ({ id }) => void (kindOf(id) === 'upload' && clients.get(id).destroy()),
      async handle(visit, { id }) {
        if (kindOf(id) === 'abort') clients.get(id).destroy();
        await sleep(1 + (id % 7));
        const answer = check(visit, id);
        if (kindOf(id) === 'fail') throw new Error('failed');
        return ['stream', 'cut'].includes(kindOf(id)) ? chunks(visit, id) : answer;
      },
    });
    const created = vi.spyOn(app.provider, 'createScope');

    let [next, answered] = [0, 0];
    const client = async () => {
      while (next < 2000) {
        const id = String(next++);
        const kind = kindOf(id);
        const request = app.open(id, 'POST');
        const closed = new Promise((resolve) => request.on('close', resolve));
        clients.set(id, request);
        if (kind === 'upload') request.write('{"id":');
        else request.end(JSON.stringify({ id }));
        if (kind === 'cut')
          request.on('response', (response) => response.once('data', () => request.destroy()));
        const expected = { plain: `${id};`, stream: `${id};`.repeat(4), fail: `failed ${id}` }[kind];
        if (expected) expect(await app.answerTo(request), `answer ${++answered}`).toBe(expected);
        else await closed;
      }
    };
    await Promise.all(Array.from({ length: 100 }, client));

    await app.disposed(Array(2000).fill(1));
    expect([answered, wrongs]).toEqual([1400, []]);
    expect(created).toHaveBeenCalledTimes(2000);
    expect(new Set(app.visits.map(({ id }) => id)).size).toBe(2000);
  });

  it('keeps the scope until a streamed body has finished', async () => {
    const last = gate();
    const app = await arrange({
      handle: async function* () {
        yield 'first ';
        yield await last.opened;
      },
    });
    const [response] = await once(app.open().end(), 'response');
    await sleep(30);
    expect(app.visits[0].disposals).toBe(0);
    last.open('last');
    expect(await text(response)).toBe('first last');
    await app.disposed([1]);
  });

  it('disposes the scope when a streamed body fails', async () => {
    vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => vi.restoreAllMocks());
    const app = await arrange({
      handle: async function* () {
        yield 'first';
        await sleep(20);
        throw new Error('broken');
      },
    });
    app.open().end();
    await app.disposed([1]);
  });

  it('disposes the scope of a HEAD request', async () => {
    const app = await arrange({ handle: () => 'text' });
    await app.answerTo(app.open('1', 'HEAD').end());
    await app.disposed([1]);
  });

  it.each(['first', 'handle'])(
    'lets code that outlives an abort finish with its scope open (%s)',
    async (step) => {
      const [arrived, finish] = [gate(), gate()];
      const slow = () => (arrived.open(), finish.opened);
      const app = await arrange({ handle: () => 'text', [step]: slow }, { gracePeriod: 100_000 });
      const request = app.open().end();
      await arrived.opened;
      request.destroy();
      await sleep(50);
      expect(app.visits[0].disposals).toBe(0);
      finish.open('late');
      await app.disposed([1]);
    },
  );

  it('disposes the scope of a handler that never finishes, once the grace period is over', async () => {
    const app = await arrange({ handle: () => new Promise(() => request.destroy()) }, { gracePeriod: 20 });
    const request = app.open().end();
    await app.disposed([1]);
  });

  // There the request's signal is all that can tell, and @hono/node-server never aborts it for these.
  it.skipIf(name.includes('Fetch'))('disposes pipelined requests whose connection is lost', async () => {
    const app = await arrange({ handle: () => new Promise(() => {}) }, { gracePeriod: 0 });
    const socket = connect(app.port, '127.0.0.1');
    socket.write('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n'.repeat(3));
    await eventually(() => expect(app.visits).toHaveLength(3));
    socket.destroy();
    await app.disposed([1, 1, 1]);
  });

  it('hands a failed disposal to onDisposeError, and logs what that throws', async () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => logged.mockRestore());
    const onDisposeError = vi.fn(() => Promise.reject('the logger failed'));
    const routes = { handle: () => 'text', disposing: () => Promise.reject(new Error('rollback')) };
    const app = await arrange(routes, { onDisposeError });
    expect(await app.answerTo(app.open().end())).toBe('text');
    await eventually(() => expect(logged).toHaveBeenCalledWith('the logger failed'));
    const [error, request] = onDisposeError.mock.calls[0];
    expect([error.code, error.cause.message]).toEqual(['dispose-failed', 'rollback']);
    expect(idOf(request.req ?? request)).toBe('1');
  });

  it('has a stopping host wait for the clean-up of the last request', async () => {
    const cleanUp = gate();
    const app = await arrange({ handle: () => 'text', disposing: () => cleanUp.opened });
    const host = await startHost(app.provider, { stopTimeout: 100_000 });
    await app.answerTo(app.open().end());
    const stopped = host.stop();
    await sleep(30);
    expect(app.provider.get(ScopeAccessor)).toBeInstanceOf(ScopeAccessor);
    cleanUp.open();
    await stopped;
    expect(thrownBy(() => app.provider.get(ScopeAccessor)).code).toBe('disposed');
  });

  it('says which set-up call is missing', () => {
    const services = new ServiceCollection();
    expect(thrownBy(() => entry.requestScopes(services)).message).toContain('await services.buildAsync()');
    const unprepared = thrownBy(() => entry.requestScopes(services.build()));
    expect(unprepared.code).toBe('request-scopes-not-added');
    expect(unprepared.message).toContain('Call addRequestScopes(services)');
    const unmounted = thrownBy(() => entry.scopeOf({}));
    expect(unmounted.code).toBe('no-request-scope');
    expect(unmounted.message).toContain('Mount requestScopes(provider)');
  });
});
