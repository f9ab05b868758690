import type { PlanNode } from '../plan/plan-node.js';

/** One async creation under way or, without a node, a lookup that user code may or may not be waiting for. */
export interface Task {
  readonly node: PlanNode | undefined;
  readonly parent: Task | undefined;
  /** The tasks that it is waiting for. A loop among these would never finish. */
  readonly waitsFor: Set<Task>;
  done: boolean;
  result?: Promise<readonly [unknown]>;
  /** When its factory or initialiser began, by the runtime's clock. */
  busySince?: number;
}

export function newTask(node: PlanNode | undefined, parent: Task | undefined): Task {
  return { node, parent, waitsFor: new Set(), done: false };
}

/** The unfinished task whose factory or initialiser is the only code that can reach what `task` makes. */
export function holderOf(task: Task | undefined): Task | undefined {
  for (; task?.node; task = task.parent) {
    if (!task.done && task.node.awaitsItself) return task;
    if (task.node.lifetime !== 'transient') break;
  }
  return undefined;
}

/** Each task that `start` waits for, with the nodes on the way. Only `doubtful` passes through lookups. */
export function awaitedBy(start: Task, doubtful: boolean): Map<Task, PlanNode[]> {
  const trails = new Map([[start, start.node ? [start.node] : []]]);
  for (const [task, trail] of trails) {
    for (const next of task.waitsFor) {
      if (!trails.has(next) && (next.node || doubtful)) trails.set(next, trail.concat(next.node ?? []));
    }
  }
  return trails;
}
