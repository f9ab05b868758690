import { expect } from 'vitest';
import { ScanwireError } from '../../src/index.js';

/** The ScanwireError that `work` throws. */
export function thrownBy(work: () => unknown): ScanwireError {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(ScanwireError);
    return error as ScanwireError;
  }
  return expect.unreachable('Nothing was thrown.');
}

/** The ScanwireError that a promise rejects with. */
export async function rejectionOf(promise: Promise<unknown>): Promise<ScanwireError> {
  const error = await promise.then(
    () => expect.unreachable('Nothing was rejected.'),
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(ScanwireError);
  return error;
}
