// How the shared runtime reports. Compiled wiring has the same names, with shorter texts, in its helpers.
import { ScanwireError } from '../../model/errors.js';
import { announce } from '../../model/warnings.js';
import { cycleError, pathError } from '../diagnostics/faults.js';
import { pathLabel } from '../diagnostics/labels.js';
import type { PlanNode } from '../plan/plan-node.js';

export { combine, messageOf } from '../../model/errors.js';

export type Failure = ScanwireError;

/** The container's makers are the nodes of its plan. */
type Trail = readonly { readonly name: string }[];

export function failure(code: string, message: string, facts?: Readonly<Record<string, unknown>>): Failure {
  return new ScanwireError(code, message, facts);
}

export function cycle(loop: Trail): Failure {
  return cycleError(loop as PlanNode[], true);
}

export function warnOfLongWait(trail: Trail, seconds: number, scope: object): void {
  const nodes = trail as PlanNode[];
  const warning = pathError('long-wait', nodes, [
    `A lookup has waited ${seconds} seconds for the factory or initializer of ${nodes.at(-1)!.name}: ${pathLabel(nodes)}`,
    'If that code awaits the lookup itself, it waits for ever. Have it use the provider that it is given.',
  ]);
  try {
    (scope as { runtime: { warn(warning: ScanwireError): void } }).runtime.warn(warning);
  } catch {
    // The wait may be sound, and a timer cannot tell, so not even a handler that throws fails the lookup.
    announce([warning], 'log');
  }
}
