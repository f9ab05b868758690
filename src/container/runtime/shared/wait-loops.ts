import { whenIdle } from '../../../model/idle.js';
import { cycle, warnOfLongWait } from '../reports.js';
import type { AnyScope } from './scope.js';
import type { Maker, Task } from './tasks.js';

/** What the watch on a wait needs of its host. */
interface Timers {
  setInterval(work: () => void, milliseconds: number): { unref?(): unknown };
  clearInterval(timer: unknown): void;
}

const LONG_WAIT_SECONDS = 10;

/** A recursion through lookups counts as endless once this many tasks wait for each other. */
const DEEPEST_RECURSION = 1200;

/**
 * Has `waiter` wait for a task that another lookup started, which is the only way to close a loop of waits.
 * A certain loop fails at once. A possible one fails when nothing is left that could end the wait.
 */
export function join(scope: AnyScope, waiter: Task, task: Task): Promise<void> {
  const loopAmong = (trails: Trails): Maker[] | undefined => trailTo(waiter, trails)?.concat(task.maker!);
  const certain = loopAmong(waitsOf(task, true));
  if (certain) throw cycle(certain);
  const knownLoop = (): Maker[] | undefined => loopAmong(waitsOf(task, false));
  const possibleLoop = (): Maker[] | undefined => knownLoop() ?? suspectedLoop(waiter, task);

  return new Promise((resolve, reject) => {
    const timers = globalThis as unknown as Timers;
    const timer = timers.setInterval(() => {
      const loop = possibleLoop();
      if (!loop) return;
      timers.clearInterval(timer);
      warnOfLongWait(loop.slice(1), LONG_WAIT_SECONDS, scope);
    }, LONG_WAIT_SECONDS * 1000);
    timer.unref?.();
    const failIf = (loop: Maker[] | undefined): void => loop && end({ error: cycle(loop) });
    let stopWatching = whenIdle(() => {
      // A suspect may only be waiting for someone else's loop, so the known ones go first.
      stopWatching = whenIdle(() => failIf(possibleLoop()));
      failIf(knownLoop());
    });
    const end = (failed?: { error: unknown }): void => {
      waiter.waitsFor.delete(task);
      timers.clearInterval(timer);
      stopWatching();
      if (failed) reject(failed.error);
      else resolve();
    };
    waiter.waitsFor.add(task);
    task.listeners.push(end);
  });
}

/** Each task that was reached, with the one that waits for it. */
type Trails = Map<Task, Task | undefined>;

/** All that `start` waits for: for certain, or else perhaps. */
function waitsOf(start: Task, certain: boolean): Trails {
  const trails: Trails = new Map([[start, undefined]]);
  for (const task of trails.keys())
    for (const next of task.waitsFor)
      if (!trails.has(next) && (next.isAwaited || !certain)) trails.set(next, task);
  return trails;
}

function trailTo(last: Task, trails: Trails): Maker[] | undefined {
  if (!trails.has(last)) return undefined;
  const trail: Task[] = [];
  for (let task: Task | undefined = last; task; task = trails.get(task)) trail.push(task);
  return makersOf(trail);
}

/** A task and the unfinished ones that led to it, innermost first. */
function lineOf(last: Task): Task[] {
  const line: Task[] = [];
  for (let task: Task | undefined = last; task && !task.done; task = task.parent) line.push(task);
  return line;
}

/** Outermost first, of tasks that are innermost first. */
function makersOf(tasks: Task[]): Maker[] {
  return tasks.flatMap((task) => task.maker ?? []).reverse();
}

/** Nothing tells who uses a provider that is kept in a variable. It may be any factory that was busy by then. */
function suspectedLoop(waiter: Task, task: Task): Maker[] | undefined {
  const line = lineOf(waiter);
  const at = line.findIndex((each) => !each.isAwaited);
  const trails = waitsOf(task, false);
  const suspect = at >= 0 && [...trails.keys()].find((each) => each.busySince! < line[at]!.startedAt);
  return suspect ? [suspect.maker!, ...makersOf(line.slice(0, at)), ...trailTo(suspect, trails)!] : undefined;
}

/** A transient, or a scoped service in ever new scopes, loops without a wait: it starts a fresh task each time. */
export function assertNoRecursion(lookup: Task, maker: Maker): void {
  const line = lineOf(lookup);
  const at = line.findIndex((task) => task.maker === maker);
  // Past a lookup that may run in the background, a repeat may be a recursion that ends.
  if (at >= 0 && (line.length >= DEEPEST_RECURSION || line.slice(0, at).every((task) => task.isAwaited)))
    throw cycle([maker, ...makersOf(line.slice(0, at)), maker]);
}
