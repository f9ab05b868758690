import { requireText } from './arguments.js';
import { injection } from './dependency.js';
import { ScanwireError } from './errors.js';
import { isPlainObject, ownValue } from './plain-data.js';

/** Stands in a plan for a value that comes later: from `build({ inputs })`, or from each call of a `Factory`. */
export interface Placeholder {
  readonly '~scanwire': 'input' | 'argument';
  readonly name: string;
}

export function isPlaceholder(value: unknown): value is Placeholder {
  const kind = isPlainObject(value) && ownValue(value as object, '~scanwire');
  return kind === 'input' || kind === 'argument';
}

/**
 * A value known only at run time, which `build({ inputs })` or a compiled `createProvider()` supplies.
 * It stands as an argument, or as the value of `addValue`.
 */
export function input<T = never>(name: string): T {
  requireText('input', 'a name', name);
  const refuse = (): never => {
    const message = `input("${name}") has no value yet, so it cannot be part of a text or a sum. Pass it whole.`;
    throw new ScanwireError('invalid-argument', message, { call: 'input' });
  };
  const value: Placeholder = { '~scanwire': 'input', name };
  return { ...injection({ kind: 'value', value }), [Symbol.toPrimitive]: refuse } as T;
}
