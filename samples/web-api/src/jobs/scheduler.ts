import { Cron } from 'croner';
import type { ServiceProvider } from 'scanwire';
import type { HostedService, ScopeAccessor } from 'scanwire/hosting';
import type { Log } from '../log.js';
import type { JobClass } from './job.js';

/** Runs each job when it is due, in a scope of its own, and never two runs of one job at once. */
export class Scheduler implements HostedService {
  readonly #crons: Cron[] = [];
  readonly #lastRuns = new Map<JobClass, Promise<void>>();

  constructor(
    private readonly provider: ServiceProvider,
    private readonly scopes: ScopeAccessor,
    private readonly jobs: JobClass[],
    private readonly log: Log,
  ) {}

  start(signal: AbortSignal): void {
    // Every pattern is parsed before any timer is set, so that a bad one leaves nothing running.
    for (const job of this.jobs) this.#crons.push(new Cron(job.schedule, { protect: true }));
    this.jobs.forEach((job, at) =>
      this.#crons[at].schedule(() => {
        const run = this.#run(job, signal).catch((error) => this.log.write(`${job.name} failed: ${error}`));
        this.#lastRuns.set(job, run);
        return run;
      }),
    );
  }

  async stop(): Promise<void> {
    for (const cron of this.#crons) cron.stop();
    await Promise.all(this.#lastRuns.values());
    this.log.write('Scheduler stopped');
  }

  async #run(job: JobClass, signal: AbortSignal): Promise<void> {
    await using scope = this.provider.createScope();
    await this.scopes.run(scope, () => scope.get(job).run(signal));
  }
}
