import { median } from '../measure.js';
import type { Sample } from '../measure.js';

/** Batches of at least 20 ms: the first ten warm up, and the median of the next fifteen counts. */
export async function nanosecondsEach(batch: (count: number) => unknown): Promise<Sample> {
  const timeOf = async (count: number): Promise<number> => {
    const start = performance.now();
    await batch(count);
    return performance.now() - start;
  };
  let count = 1000;
  const times: number[] = [];
  while (times.length < 25) {
    const time = await timeOf(count);
    if (time < 20 && times.length < 10) count *= 2;
    else times.push((time * 1e6) / count);
    // Some containers free what they made only once the event loop turns.
    await new Promise(setImmediate);
  }
  return { ns: median(times.slice(10)) };
}
