/** What makes a service: a node of the container's plan, or a function of compiled wiring. */
export interface Maker {
  readonly name: string;
}

/** One async creation under way or, without a maker, one async lookup. */
export interface Task {
  readonly maker: Maker | undefined;
  /** The task that started it. */
  parent: Task | undefined;
  /** False for a lookup that may run in the background, so that its parent need not be waiting for it. */
  readonly isAwaited: boolean;
  readonly waitsFor: Set<Task>;
  /** Those who wait for it besides its parent. Each is told of the error, if there is one. */
  readonly listeners: ((failed?: { error: unknown }) => void)[];
  /** When it began, and when it first waited for its factory or an initializer. Both count events. */
  readonly startedAt: number;
  busySince?: number;
  done?: boolean;
}

/** Which task's code makes a lookup. Used to detect deadlocks. */
export interface LookupCaller {
  readonly task: Task | undefined;
  /** True for the provider that an async factory or an initializer is handed: they await its lookups. */
  readonly awaits?: boolean;
}

let eventCount = 0;

let running: Task | undefined;

/** The task whose synchronous code is running at this moment. */
export function runningTask(): Task | undefined {
  return running;
}

export function runAs<T>(task: Task | undefined, work: () => T): T {
  const outer = running;
  running = task;
  try {
    return work();
  } finally {
    running = outer;
  }
}

/** Has the lookups of `work` count as those of the running task, whenever it is called. */
export function withCaller<T>(work: () => T): () => T {
  const task = running;
  return task ? () => runAs(unfinished(task) ?? running, work) : work;
}

function unfinished(task: Task | undefined): Task | undefined {
  while (task?.done) task = task.parent;
  return task;
}

export function startTask(maker: Maker | undefined, caller?: LookupCaller): Task {
  const parent = unfinished(caller?.task) ?? unfinished(running);
  const isAwaited = Boolean(maker || (caller?.awaits && parent === caller.task));
  const task: Task = {
    maker,
    parent,
    isAwaited,
    waitsFor: new Set(),
    listeners: [],
    startedAt: eventCount++,
  };
  parent?.waitsFor.add(task);
  return task;
}

export function markBusy(): void {
  running!.busySince ??= eventCount++;
}

export function finishTask(task: Task, failed?: { error: unknown }): void {
  task.done = true;
  task.parent?.waitsFor.delete(task);
  // Otherwise background work that starts its own successor would keep all its forerunners alive.
  if (task.parent?.done) task.parent = undefined;
  for (const listener of task.listeners.splice(0)) listener(failed);
}
