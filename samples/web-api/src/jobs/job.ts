/** One run of recurring work. Its class says when it is due. */
export interface Job {
  run(signal: AbortSignal): void | Promise<void>;
}

export interface JobClass {
  new (...args: never[]): Job;
  /** A cron pattern, which may start with seconds. */
  readonly schedule: string;
}
