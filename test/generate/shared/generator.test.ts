import { expect, test } from 'vitest';
import { untilSettled } from '../../../src/generate/shared/generator.js';
import { byKind } from '../../../src/generate/shared/watched-paths.js';

test('each attempt runs what earlier ones asked for, and a long chain ends with every file', async () => {
  const runs: unknown[] = [];
  const result = { status: 'written' as const, differences: [], watched: byKind([]), warnings: [] };
  const settled = await untilSettled(async (run) => {
    runs.push(String(run));
    return run === 'all' ? result : { rerun: [String(runs.length)] };
  });
  expect(settled).toBe(result);
  expect(runs).toEqual(['', '1', '1,2', '1,2,3', '1,2,3,4', 'all']);
});
