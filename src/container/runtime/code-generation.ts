import { chainClosures } from './closures.js';
import { hotSteps } from './hot-plan.js';
import type { Maker, Operand, Step } from './hot-plan.js';
import type { PlanNode } from '../plan/plan-node.js';
import { ASYNC_DISPOSE, DISPOSE } from './disposal.js';
import type { Runtime } from './scope-state.js';

/** When a service counts as hot, and whether code may be generated for it. Tests set these to force each path. */
export const tiering: { hotAfter: number; mayGenerate: boolean } = { hotAfter: 100, mayGenerate: true };

/** A faster way to make a hot node's instance, or `undefined` where there is none. */
export function generate(node: PlanNode, runtime: Runtime): Maker | undefined {
  const steps = hotSteps(node, runtime);
  if (steps.length === 0) return undefined;
  if (tiering.mayGenerate) {
    const constants: unknown[] = [];
    const source = sourceOf(steps, constants);
    try {
      return new Function('c', source)(constants);
    } catch (error) {
      if (error instanceof SyntaxError) throw error;
      // A content security policy, or --disallow-code-generation-from-strings. One refusal is enough.
      tiering.mayGenerate = false;
    }
  }
  return chainClosures(steps);
}

/** Plain `new` calls. The text holds only numbered names: classes and values are passed in as `constants`. */
function sourceOf(steps: readonly Step[], constants: unknown[]): string {
  const constant = (value: unknown): string => `c${constants.push(value) - 1}`;
  const cleanup = `o[${constant(ASYNC_DISPOSE)}]??o[${constant(DISPOSE)}]??o.dispose`;
  const inlined = inlinable(steps);
  const expression = (operand: Operand): string => {
    if (operand.kind === 'constant') return constant(operand.value);
    if (operand.kind === 'list') return `[${operand.items.map(expression)}]`;
    if (operand.kind === 'walk') return `${constant(operand.make)}(s)`;
    return inlined.has(operand.step) ? making(operand.step) : `n${steps.indexOf(operand.step)}(s)`;
  };
  // One variable serves all, since each object is passed on before the next is assigned.
  const making = ({ node, operands }: Step): string =>
    node.class
      ? `(o=new ${constant(node.class)}(${operands.map(expression)}),typeof(${cleanup})==="function"&&s.own(o),o)`
      : expression(operands[0]!);
  const functions = steps.flatMap((step, at) => {
    if (inlined.has(step)) return [];
    const plain = `s=>{let o;return ${making(step)}}`;
    const make = step.watch ? `${constant(step.watch)}(${plain})` : plain;
    return step.slot === undefined
      ? `n${at}=${make}`
      : `m${at}=${make},n${at}=s=>s.slots[${step.slot}]??=m${at}(s)`;
  });
  const names = constants.map((_, at) => `c${at}`);
  return `"use strict";const[${names}]=c,${functions};return n${steps.length - 1}`;
}

/** Transients with one consumer. Written in place, they leave the engine's budget for inlining to the constructors. */
function inlinable(steps: readonly Step[]): Set<Step> {
  const usedBy = (operand: Operand): Step[] =>
    operand.kind === 'list' ? operand.items.flatMap(usedBy) : operand.kind === 'step' ? [operand.step] : [];
  const uses = steps.flatMap((step) => step.operands.flatMap(usedBy));
  const isPlain = (step: Step): boolean => step.slot === undefined && !step.watch;
  return new Set(uses.filter((step) => isPlain(step) && uses.indexOf(step) === uses.lastIndexOf(step)));
}
