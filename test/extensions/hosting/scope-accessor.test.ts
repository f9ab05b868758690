import { setTimeout as sleep } from 'node:timers/promises';
import { ServiceCollection } from 'scanwire';
import { ScopeAccessor } from 'scanwire/hosting';
import { describe, expect, it } from 'vitest';
import { thrownBy } from '../../support/errors.js';

class Job {}

function arrange() {
  const provider = new ServiceCollection().addSingleton(ScopeAccessor).addScoped(Job).build();
  return { provider, accessor: provider.get(ScopeAccessor) };
}

describe('ScopeAccessor', () => {
  it('follows overlapping work to its own scope', async () => {
    const { provider, accessor } = arrange();
    const scopes = [provider.createScope(), provider.createScope()];
    const jobs = await Promise.all(
      scopes.map((scope, at) => accessor.run(scope, () => sleep(5 - at * 4).then(() => accessor.get(Job)))),
    );
    scopes.forEach((scope, at) => expect(jobs[at]).toBe(scope.get(Job)));
  });

  it('has no scope outside run, and says so', () => {
    const { accessor } = arrange();
    expect(accessor.current).toBeUndefined();
    const error = thrownBy(() => accessor.get(Job));
    expect(error.code).toBe('no-current-scope');
    expect(error.message).toContain('Job was asked of the current scope, but this code runs in none.');
  });

  it('has no current scope for work that outlives its own', async () => {
    const { provider, accessor } = arrange();
    const scope = provider.createScope();
    await accessor.run(scope, async () => {
      expect(accessor.current).toBe(scope);
      await scope.dispose();
      expect(accessor.current).toBeUndefined();
      expect(thrownBy(() => accessor.get(Job)).code).toBe('disposed');
    });
  });

  it('never shows one provider the scope of another', () => {
    const [one, other] = [arrange(), arrange()];
    expect(one.accessor.run(one.provider.createScope(), () => other.accessor.current)).toBeUndefined();
  });
});
