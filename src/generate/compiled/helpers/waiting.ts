import { when } from './snippet.js';
import type { Snippet } from './snippet.js';

const TAKES = 'scope‹: Scope›, create‹: (scope: Scope) => T›, createAsync‹: @CreateAsync<T>›';

function lifetime(name: string, owner: string, isKept: boolean): Snippet {
  return ({ waitLoops }) => `
function ${name}‹<T>›(${TAKES}${when(waitLoops, ', waiter‹?: Task›')})‹: Promise<[T]>› {
  return @awaited(${owner}, create, createAsync, ${isKept}${when(waitLoops, ', waiter')});
}`;
}

/** Services that take an await. */
export const WAITING = {
  CreateAsync: () => `‹
/** The instance travels in an array, so that one with a \`then\` method is not mistaken for a promise. */
type CreateAsync<T> = (scope: Scope, task: @Task) => Promise<[T]>;›`,

  Task: ({ waitLoops }) => `‹
/** One async creation under way${when(waitLoops, ', or one lookup')}. */
interface Task {
  create: { name: string };
  result?: Promise<[unknown]>;${when(waitLoops, '\n  waitsFor: Set<Task>;\n  /** How many lookups have led to it. */\n  depth: number;')}
}›`,

  singletonAsync: lifetime('singletonAsync', 'scope.root', true),
  scopedAsync: lifetime('scopedAsync', 'scope', true),
  transientAsync: lifetime('transientAsync', 'scope', false),

  awaited: ({ waitLoops }) => `
/** Lookups that overlap share one creation of an instance that is kept. */
async function awaited‹<T>›(owner‹: Scope›, create‹: (scope: Scope) => T›, createAsync‹: CreateAsync<T>›, isKept‹: boolean›${when(waitLoops, ', waiter‹?: Task›')})‹: Promise<[T]>› {
  if (owner.instances.has(create)) return [owner.instances.get(create)‹ as T›];
  const task‹: Task› = owner.pending.get(create) ?? { create${when(waitLoops, ', waitsFor: new Set(), depth: waiter?.depth ?? 0')} };
  if (isKept) owner.pending.set(create, task);
  // Starting a tick later lets others find the task first.
  task.result ??= Promise.resolve()
    .then(async () => {
      const made = await createAsync(owner, task);
      // The scope may have ended meanwhile, and nobody else would dispose this instance.
      if (owner.disposed) await @disposeOwned(owner);
      @assertOpen(owner);
      if (isKept) owner.instances.set(create, made[0]);
      return made;
    })
    .finally(() => owner.pending.delete(create));${when(waitLoops, '\n  waiter?.waitsFor.add(task);')}
  return task.result${when(waitLoops, '.finally(() => waiter?.waitsFor.delete(task))')}‹ as Promise<[T]>›;
}`,

  finish: ({ waitLoops }) => `
/** Makes the instance now that its dependencies are there, unless the scope has ended or a \`get\` was quicker. */
async function finish‹<T>›(scope‹: Scope›, task‹: Task›, make‹: () => [T] | Promise<[T]>›)‹: Promise<[T]>› {
  @assertOpen(scope);
  if (scope.instances.has(task.create)) return [scope.instances.get(task.create)‹ as T›];
  ${
    waitLoops
      ? `@running = task;
  try {
    return make();
  } finally {
    running = undefined;
  }`
      : 'return make();'
  }
}`,

  running: () => `
/** The task whose constructor or factory method is running at this moment. */
let running‹: Task | undefined›;`,

  watched: () => `‹
declare const console: { warn(message: string): void };
declare function setInterval(work: () => void, milliseconds: number): unknown;
declare function clearInterval(timer: unknown): void;
›
/** Keeps a lookup from hanging in silence. \`holder\` is the task whose code makes the lookup, where that is known. */
function watched‹<T>›(holder = @running, lookUp‹: (waiter: Task) => Promise<T>›)‹: Promise<T>› {
  const lookup‹: @Task› = { create: { name: 'a lookup' }, waitsFor: new Set(), depth: (holder?.depth ?? 0) + 1 };
  // A transient starts a fresh task each time round.
  if (holder && lookup.depth > 1000) return Promise.reject(@cycle([holder.create, holder.create]));
  let [isAwaited, seconds] = [false, 0];
  const result = new Promise‹<T>›((resolve, reject) => {
    const timer = setInterval(() => {
      const involved = new Set(lookup.waitsFor);
      for (const task of involved) for (const next of task.waitsFor) involved.add(next);
      const names = [...involved].map((task) => task.create);
      if (isAwaited && holder && involved.has(holder)) reject(cycle([holder.create, ...names]));
      else if (++seconds < 10) return;
      else if (isAwaited && !holder) console.warn(\`A lookup has waited 10 seconds for \${names.map((each) => each.name).join(' → ')}. If that code made the lookup itself, it waits for ever.\`);
      clearInterval(timer);
    }, 1000);
    void lookUp(lookup).then(resolve, reject).finally(() => clearInterval(timer));
  });
  // With another constructor, \`await\` calls \`then\`, and with both handlers. A lookup in the background is no loop.
  const { then } = result;
  return Object.assign(result, {
    constructor: Object,
    then(fulfilled‹: never›, rejected‹: never›) {
      if (fulfilled && rejected) isAwaited = true;
      if (isAwaited) holder?.waitsFor.add(lookup);
      return then.call(result, fulfilled, rejected);
    },
  });
}`,

  providerFor: () => `
/** A provider that knows whose code makes its lookups. */
function providerFor(scope‹: Scope›, holder‹: @Task›)‹: Provider› {
  return new @Resolver(scope, holder)‹ as unknown as Provider›;
}`,

  notReady: () => `
function notReady(name‹: string›)‹: Error› {
  return @failure('async-service', \`\${name} is async, and has not been made yet. Use getAsync() or getAllAsync().\`);
}`,

  abandon: () => `
/** Disposes what a start that failed has made, and gives the error to throw. */
function abandon(root‹: Scope›, cause‹: unknown›)‹: Promise<unknown>› {
  return root.provider.dispose().then(
    () => cause,
    ({ problems }) => {
      const first = @failure('start-failed', String(Object(cause).message ?? cause), { cause });
      const message = \`Starting failed, and so did disposing what had been made: \${first.message}\`;
      return failure('start-failed', message, { cause, problems: [first, ...problems] });
    },
  );
}`,
} satisfies Record<string, Snippet>;
