import type { Snippet } from './snippet.js';

/** What parameters receive besides instances. */
export const PARAMETERS = {
  required: () => `
function required‹<T>›(instance‹: T | undefined›, service‹: unknown›, code = 'empty-factory')‹: T› {
  if (instance !== undefined) return instance;
  const name = @nameOf(service);
  throw @failure(code, code === 'empty-factory' ? \`The factory of \${name} gave nothing.\` : \`This scope was given no \${name}.\`);
}`,

  checkInputs: () => `
function checkInputs(given‹: object›, needed‹: string[]›, others‹: string[]›)‹: Inputs› {
  const inputs = Object.assign(Object.create(null), given);
  const lacking = needed.filter((name) => inputs[name] === undefined);
  const unknown = Object.keys(inputs).filter((name) => ![...needed, ...others].includes(name));
  const problems = [
    ...lacking.map((input) => @failure('missing-input', \`The input "\${input}" is missing or undefined.\`, { input })),
    ...unknown.map((input) => failure('unknown-input', \`The wiring has no input "\${input}".\`, { input })),
  ];
  if (problems.length === 0) return inputs;
  throw failure('invalid-wiring', problems.map((problem) => problem.message).join('\\n'), { problems });
}`,

  defined: () => `
/** Leaves out what is undefined, so that a default can take its place. */
function defined‹<T extends object>›(values‹: T›)‹: { [Name in keyof T]: Exclude<T[Name], undefined> }› {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined))‹ as never›;
}`,

  withFields: () => `
function withFields‹<T extends object>›(instance‹: T›, fields‹: object›)‹: T› {
  return Object.assign(instance, @defined(fields));
}`,

  later: () => `
function later‹<T>›(scope‹: Scope›, resolve‹: () => T›)‹: () => T› {
  return () => (@assertOpen(scope), resolve());
}`,

  lazy: () => `
function lazy‹<T>›(scope‹: Scope›, resolve‹: () => T›)‹: { (): T; readonly value: T }› {
  let kept‹: [T] | undefined›;
  const get = ()‹: T› => (kept ??= [@later(scope, resolve)()])[0];
  return Object.defineProperty(get, 'value', { get })‹ as never›;
}`,

  promised: () => `
/** The consumer may await it much later, or never: until then a failure must not end the process. */
function promised‹<T>›(resolve‹: () => Promise<T>›)‹: Promise<T>› {
  const promise = resolve();
  promise.catch(() => {});
  return promise;
}`,

  keyed: () => `
function keyed‹<Choice extends [key: unknown, resolve: () => unknown], Key>›(scope‹: Scope›, name‹: string›, choices‹: Choice[]›)‹: { get(key: Key): ReturnType<Choice[1]>; keys(): Key[] }› {
  return {
    get(key) {
      @assertOpen(scope);
      const choice = choices.find(([each]) => each === (key ?? undefined)) ?? @missing(name, key);
      return choice[1]()‹ as ReturnType<Choice[1]>›;
    },
    keys: () => choices.flatMap(([key]) => (key === undefined ? [] : [key‹ as Key›])),
  };
}`,

  factory: () => `
/** \`names\` says of each argument whether it is needed. The caller owns the result. */
function factory‹<Args, T>›(scope‹: Scope›, create‹: (scope: Scope, args: Args) => T›, names‹: [string, boolean][]›)‹: (args?: Args) => T› {
  return (args = {}‹ as Args›) => {
    @assertOpen(scope);
    const unknown = Object.keys(Object(args)).find((given) => !names.some(([name]) => name === given));
    if (unknown) throw @failure('unknown-argument', \`\${create.name} takes no argument "\${unknown}".\`);
    const lacking = names.find(([name, isNeeded]) => isNeeded && Object(args)[name] === undefined);
    if (lacking) throw @failure('unknown-parameter', \`\${create.name} needs the argument "\${lacking[0]}".\`);
    return create(scope, args);
  };
}`,

  Part: () => `‹
type Part<T, Name> = Name extends keyof NonNullable<T> ? NonNullable<T>[Name] : unknown;›`,

  Instance: () => `‹
type Instance<Key> = Key extends Service<infer T> ? T : never;›`,
} satisfies Record<string, Snippet>;
