// Node's own flag would also stop the benchmark from generating its classes, so only scanwire's call is refused.
globalThis.Function = new Proxy(Function, {
  construct(target, args: string[]): object {
    if (args.at(-1)?.startsWith('"use strict"')) throw new EvalError('Code generation is forbidden.');
    return new target(...args);
  },
});
