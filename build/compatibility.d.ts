// What the declarations use of newer compilers and libraries, for projects that lack it.

declare global {
  interface SymbolConstructor {
    readonly dispose: unique symbol;
    readonly asyncDispose: unique symbol;
  }
  interface Disposable {
    [Symbol.dispose](): void;
  }
  interface AsyncDisposable {
    [Symbol.asyncDispose](): PromiseLike<void>;
  }
  interface AbortSignal {}
}

// @ts-ignore TypeScript 5.4 has it. Before that the name stands for every type, which the next line detects.
type BuiltInNoInfer<T> = globalThis.NoInfer<T>;
export type NoInfer<T> = [1] extends [BuiltInNoInfer<0>]
  ? [T][T extends unknown ? 0 : never]
  : BuiltInNoInfer<T>;

// @ts-ignore TypeScript 5.0 has it, and no earlier decorator is handed one.
export type ClassDecoratorContext = globalThis.ClassDecoratorContext;
