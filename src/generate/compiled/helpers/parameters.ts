import { assertOpen } from '../../../container/internal.js';
import type { Inputs } from './generated.js';
import type { Scope } from './scope-types.js';
import { combine, failure, missing } from './reports.js';

export function checkInputs(given: object, needed: string[], others: string[]): Inputs {
  const inputs = Object.assign(Object.create(null), given);
  const lacking = needed.filter((name) => inputs[name] === undefined);
  const unknown = Object.keys(inputs).filter((name) => ![...needed, ...others].includes(name));
  const problems = [
    ...lacking.map((input) =>
      failure('missing-input', `The input "${input}" is missing or undefined.`, { input }),
    ),
    ...unknown.map((input) => failure('unknown-input', `The wiring has no input "${input}".`, { input })),
  ];
  if (problems.length === 0) return inputs;
  throw combine('invalid-wiring', 'The services cannot be built.', problems);
}

/** An object of arguments may get a name from the environment that it lacked when it was compiled. */
export function checkArguments(args: object, label: string, names: string[]): void {
  const [added] = Object.keys(defined(args)).filter((name) => !names.includes(name));
  if (added === undefined) return;
  const hint = 'Give the object that name everywhere, undefined where it is unset, and compile again.';
  throw failure('not-compiled', `The argument ${label}.${added} was not there when compiling. ${hint}`);
}

/** An unset variable must not slip through as a silent undefined. */
export function requiredArgument<T>(value: T | undefined, input: string): T {
  if (value === undefined) throw failure('missing-input', `The argument ${input} is undefined.`, { input });
  return value;
}

/** Leaves out what is undefined, so that a default can take its place. */
export function defined<T extends object>(values: T): { [Name in keyof T]: Exclude<T[Name], undefined> } {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as never;
}

export function withFields<T extends object>(instance: T, fields: object): T {
  return Object.assign(instance, defined(fields));
}

export function keyed<Choice extends [key: unknown, resolve: () => unknown], Key>(
  scope: Scope,
  name: string,
  choices: Choice[],
): { get(key: Key): ReturnType<Choice[1]>; keys(): Key[] } {
  return {
    get(key) {
      assertOpen(scope);
      const choice = choices.find(([each]) => each === (key ?? undefined)) ?? missing(name, key);
      return choice[1]() as ReturnType<Choice[1]>;
    },
    keys: () => choices.flatMap(([key]) => (key === undefined ? [] : [key as Key])),
  };
}

function isInjection(value: unknown): boolean {
  return Object.getOwnPropertyDescriptor(value ?? {}, '~scanwire')?.value === 'injection';
}

/** `names` says of each argument whether it is needed. The caller owns the result. */
export function factory<Args, T>(
  scope: Scope,
  create: (scope: Scope, args: Args) => T,
  names: [string, boolean][],
): (args?: Args) => T {
  return (args = {} as Args) => {
    assertOpen(scope);
    const given = Object.assign(Object.create(null), args);
    const unknown = Object.keys(given).find((key) => !names.some(([name]) => name === key));
    if (unknown) throw failure('unknown-argument', `${create.name} takes no argument "${unknown}".`);
    const lacking = names.find(([name, isNeeded]) => isNeeded && given[name] === undefined);
    if (lacking) throw failure('unknown-parameter', `${create.name} needs the argument "${lacking[0]}".`);
    const marker = Object.keys(given).find((name) => isInjection(given[name]));
    if (marker)
      throw failure('not-compiled', `${create.name} was given a use() as "${marker}". Pass the object.`);
    return create(scope, given);
  };
}

/** Calls a factory function, which need not declare all that it is given. */
export function callFactory<T>(create: (...args: never[]) => T, ...args: unknown[]): T {
  return create(...(args as never[]));
}

/** Calls a decorator function. One may serve several types, and so it gives the type that is wanted. */
export function callDecorator<T>(wrap: (...args: never[]) => unknown, ...args: unknown[]): T | undefined {
  return (wrap(...(args as never[])) ?? undefined) as T | undefined;
}
