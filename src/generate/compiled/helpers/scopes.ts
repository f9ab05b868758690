import { when } from './snippet.js';
import type { Snippet } from './snippet.js';

/** Scopes, lifetimes and disposal. */
export const SCOPES = {
  Scope: ({ inputs, scopeInputs, awaits }) => `
/** What the root provider, or one scope, has made. */
class Scope {
  ‹readonly ›root‹: Scope›;
  ‹readonly ›index‹: Map<unknown, @Registration[]>›;${when(inputs, '\n  ‹readonly ›inputs‹: Inputs›;')}
  ‹readonly ›provider = new @Resolver(this)‹ as unknown as ProviderScope›;
  /** By the function that made each. */
  ‹readonly ›instances = new Map‹<unknown, unknown>›();${when(scopeInputs, '\n  ‹readonly ›provided = new Map‹<unknown, unknown>›();')}${when(awaits, '\n  ‹readonly ›pending = new Map‹<unknown, @Task>›();')}
  /** What it has to dispose, oldest first. */
  ‹readonly ›owned‹: unknown[]› = [];
  disposed = false;
  disposing = false;

  constructor(${inputs ? 'inputs‹: Inputs›, ' : ''}root‹?: Scope›) {
    this.root = root ?? this;
    this.index = root?.index ?? @indexOf(registrations());${when(inputs, '\n    this.inputs = inputs;')}
  }
}`,

  assertOpen: () => `
function assertOpen(scope‹: Scope›)‹: void› {
  if (!scope.disposed && !scope.root.disposed) return;
  const what = scope.root.disposed ? 'The provider' : 'This scope';
  throw @failure('disposed', \`\${what} has been disposed, and resolves nothing more.\`);
}`,

  singleton: () => `
function singleton‹<T>›(scope‹: Scope›, create‹: (scope: Scope) => T›)‹: T› {
  return @once(scope.root, create);
}`,

  scoped: () => `
function scoped‹<T>›(scope‹: Scope›, create‹: (scope: Scope) => T›)‹: T› {
  if (scope === scope.root) throw @needsScope(create.name);
  return @once(scope, create);
}`,

  once: () => `
function once‹<T>›(owner‹: Scope›, create‹: (scope: Scope) => T›)‹: T› {
  let instance = owner.instances.get(create)‹ as T›;
  if (instance === undefined && !owner.instances.has(create))
    owner.instances.set(create, (instance = @guarded(owner, create)));
  return instance;
}`,

  transient: ({ lookups }) => `
function transient‹<T>›(scope‹: Scope›, create‹: (scope: Scope) => T›)‹: T› {
  return ${lookups ? '@guarded(scope, create)' : 'create(scope)'};
}`,

  guarded: () => `
const underWay‹: { name: string }[]› = [];

/** Only a constructor that looks a service up can lead back to itself. */
function guarded‹<T>›(scope‹: Scope›, create‹: (scope: Scope) => T›)‹: T› {
  if (underWay.length > 0 && underWay.includes(create)) throw @cycle([...underWay, create]);
  underWay.push(create);
  try {
    return create(scope);
  } finally {
    underWay.pop();
  }
}`,

  DISPOSE: () => `
const DISPOSE = (Symbol‹ as { dispose?: symbol }›).dispose ?? Symbol.for('Symbol.dispose');`,

  ASYNC_DISPOSE: () => `
const ASYNC_DISPOSE = (Symbol‹ as { asyncDispose?: symbol }›).asyncDispose ?? Symbol.for('Symbol.asyncDispose');`,

  disposerOf: () => `
function disposerOf(instance‹: unknown›)‹: unknown› {
  const methods = Object(instance);
  return methods[@ASYNC_DISPOSE] ?? methods[@DISPOSE] ?? methods.dispose;
}`,

  own: () => `
/** Has the scope dispose the instance, if it can be disposed. */
function own‹<T>›(scope‹: Scope›, instance‹: T›)‹: T› {
  if (typeof @disposerOf(instance) === 'function') scope.owned.push(instance);
  return instance;
}`,

  adopt: ({ inputs, scopeInputs, borrows }) => `
/** Like \`own\`, unless the factory method only passed on an object that belongs to someone already. */
function adopt‹<T>›(scope‹: Scope›, result‹: T›)‹: T› {
  const given‹: unknown[]› = [scope.root.provider${when(inputs, ', ...Object.values(scope.inputs)')}${when(scopeInputs, ', ...scope.provided.values()')}];
  const isOwner = ({ owned }‹: Scope›)‹: boolean› => owned.includes(result);
  const isTaken = given.includes(result) || isOwner(scope) || isOwner(scope.root)${when(borrows, ' || @borrowed.has(Object(result))')};
  return isTaken ? result : @own(scope, result);
}`,

  borrowed: () => `
const borrowed = new WeakSet‹<object>›();`,

  borrow: () => `
/** Notes that the instance is someone else's to dispose. */
function borrow‹<T>›(instance‹: T›)‹: T› {
  @borrowed.add(Object(instance));
  return instance;
}`,

  disposeOwned: () => `
/** Newest first, and one at a time. An instance that arrives meanwhile is met by the same loop. */
async function disposeOwned(scope‹: Scope›)‹: Promise<void>› {
  if (scope.disposing) return;
  scope.disposing = true;
  const problems‹: Error[]› = [];
  for (let instance; (instance = scope.owned.pop()); ) {
    try {
      const finished = (@disposerOf(instance)‹ as () => unknown›).call(instance);
      if (finished) await finished;
    } catch (cause) {
      const message = \`Disposing \${Object(instance).constructor?.name} failed: \${Object(cause).message ?? String(cause)}\`;
      problems.push(@failure('dispose-failed', message, { instance, cause }));
    }
  }
  scope.disposing = false;
  if (problems.length === 0) return;
  const message = problems.map((problem) => problem.message).join('\\n');
  throw @failure('dispose-failed', message, { problems, cause: Object(problems[0]).cause });
}`,

  failure: () => `
/** An error with the code that the container would give it. */
function failure(code‹: string›, message‹: string›, facts‹?: object›)‹: Error› {
  const common = { name: 'ScanwireError', code, problems: [], [Symbol.for('scanwire.error')]: true };
  return Object.assign(new Error(message), common, facts);
}`,

  cycle: () => `
function cycle(loop‹: { name: string }[]›)‹: Error› {
  return @failure('cycle', \`A service was asked for while it was being made: \${loop.map((each) => each.name).join(' → ')}\`);
}`,

  needsScope: () => `
function needsScope(name‹: string›)‹: Error› {
  return @failure('scoped-from-root', \`\${name} needs a scope. Resolve it from provider.createScope().\`);
}`,
} satisfies Record<string, Snippet>;
