import { probe } from '../../container/internal.js';
import { ScanwireError, messageOf, withHints } from '../../model/errors.js';
import type { Contract } from '../../model/service.js';
import { exportedType } from '../support.js';

/** Something that runs for as long as the application does. It has at least one of these methods. */
export interface HostedService {
  /** The next service starts once this has finished. `signal` aborts when this service is to stop. */
  start?(signal: AbortSignal): unknown;
  /** Background work, begun after `start`. It should end when `signal` aborts. If it fails, the host stops. */
  run?(signal: AbortSignal): unknown;
  /** `deadline` aborts when the host will wait no longer. */
  stop?(deadline: AbortSignal): unknown;
}

/** The service under which the host looks for what to start. */
export const HostedService: Contract<HostedService> = exportedType('scanwire', 'HostedService');

/** Takes one hosted service through its life. Failures go to `report`, so that the others still stop. */
export class HostedRun {
  readonly #name: string;
  readonly #ending = new AbortController();
  #starting: Promise<boolean> | undefined;
  #running: Promise<boolean> | undefined;

  constructor(
    private readonly instance: HostedService,
    private readonly report: (problem: ScanwireError) => void,
  ) {
    this.#name = (probe(probe(instance, 'constructor'), 'name') as string | undefined) || 'A hosted service';
    if (['start', 'run', 'stop'].some((step) => typeof probe(instance, step) === 'function')) return;
    const message = withHints(
      `${this.#name} is registered as HostedService, but has no start(), run() or stop() method.`,
      'Add one, or narrow the rule that registers it.',
    );
    throw new ScanwireError('invalid-hosted-service', message, { instance });
  }

  async start(): Promise<void> {
    const { signal } = this.#ending;
    // Both are set before the user's code runs, since that code may itself stop the host.
    this.#starting = Promise.resolve().then(() => this.#attempt('start', signal));
    if ((await this.#starting) && !signal.aborted)
      this.#running = Promise.resolve().then(() => this.#attempt('run', signal));
  }

  async stop(timeout: number): Promise<void> {
    this.#ending.abort();
    const isInTime = await withinTime(timeout, async (deadline) => {
      if (await this.#starting) await this.#attempt('stop', deadline);
      await this.#running;
    });
    if (isInTime) return;
    const message = withHints(
      `${this.#name} did not stop within ${timeout} ms.`,
      'Have it end its work when its signal aborts, or raise stopTimeout.',
    );
    this.report(new ScanwireError('stop-timeout', message, { instance: this.instance, timeout }));
  }

  async #attempt(step: keyof HostedService, signal: AbortSignal): Promise<boolean> {
    const { instance } = this;
    try {
      const result = (probe(instance, step) as HostedService[typeof step])?.call(instance, signal);
      if (probe(result, 'then')) await result;
      return true;
    } catch (cause) {
      // Giving up when told to is no failure.
      if (signal.aborted && (cause as Error | undefined)?.name === 'AbortError') return false;
      const message = `${this.#name}.${step}() failed: ${messageOf(cause)}`;
      this.report(new ScanwireError('hosted-service-failed', message, { instance, step, cause }));
      return false;
    }
  }
}

/** Whether `work` finished in time. If not, its signal aborts and it is left to itself. */
export async function withinTime(
  timeout: number,
  work: (deadline: AbortSignal) => Promise<unknown> | undefined,
): Promise<boolean> {
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), timeout);
  const expiry = new Promise((resolve) => deadline.signal.addEventListener('abort', resolve));
  await Promise.race([work(deadline.signal), expiry]).finally(() => clearTimeout(timer));
  return !deadline.signal.aborted;
}
