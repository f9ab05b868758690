/** What a wiring uses, where that changes the text of a helper. */
export interface Features {
  /** `createProvider` takes inputs. */
  readonly inputs: boolean;
  readonly scopeInputs: boolean;
  /** Some service can only be resolved in a scope. */
  readonly scoped: boolean;
  /** A factory method may give nothing, or a scope may lack an input. */
  readonly absence: boolean;
  /** Some service is given the means to look others up. */
  readonly lookups: boolean;
  /** Some lookup has to wait. */
  readonly awaits: boolean;
  /** Async work can look services up, and so come to wait for itself. */
  readonly waitLoops: boolean;
  /** Some service has type arguments. */
  readonly generics: boolean;
  /** Some service has `dispose: false`. */
  readonly borrows: boolean;
  /** It has services of scanwire's own, whose classes the file does not import. */
  readonly builtIns: boolean;
  /** The order in which the hosted services start, unless it is that of their list. */
  readonly startOrder: readonly number[] | undefined;
}

/**
 * The text of one helper of a compiled file. What stands in ‹ and › is left out of JavaScript, and `@name` uses
 * another helper, which the file then holds too.
 */
export type Snippet = (features: Features) => string;

export function when(wanted: boolean, text: string): string {
  return wanted ? text : '';
}
