import { takesConsumer } from '../plan/plan-node.js';
import type { Input, PlanNode } from '../plan/plan-node.js';
import { InputResolver, watching } from './resolution.js';
import type { Runtime, ScopeState } from './scope-state.js';

export type HotMaker = (scope: ScopeState) => unknown;

/** A class or a list that a hot lookup makes directly. */
export interface Step {
  readonly node: PlanNode;
  /** Absent for a transient. */
  readonly slot: number | undefined;
  readonly operands: readonly Operand[];
  /** Puts the watch for cycles around its maker. Absent where nothing beneath can call back into the container. */
  readonly watch: ((make: HotMaker) => HotMaker) | undefined;
}

export type Operand =
  | { readonly kind: 'constant'; readonly value: unknown }
  | { readonly kind: 'step'; readonly step: Step }
  | { readonly kind: 'list'; readonly items: readonly Operand[] }
  /** Anything else is resolved as before. */
  | { readonly kind: 'walk'; readonly make: HotMaker };

/** Beyond this many classes, the rest of a graph is walked as before. */
const MOST_STEPS = 400;

/** Flattens the graph beneath a node: each step comes after those that it uses. Empty when that gains nothing. */
export function hotSteps(start: PlanNode, runtime: Runtime): Step[] {
  const steps = new Map<PlanNode, Step>();
  let budget = MOST_STEPS;

  const stepOf = (node: PlanNode): Step | undefined => {
    if (steps.has(node) || !isDirect(node) || budget-- <= 0) return steps.get(node);
    const operands = node.inputs.map(operandOf);
    const slot = node.lifetime === 'scoped' ? runtime.slotOf(node) : undefined;
    const state = runtime.stateOf(node);
    const watch = operands.some(mayCallBack)
      ? (make: HotMaker): HotMaker =>
          (scope) =>
            watching(state, scope, make)
      : undefined;
    return steps.set(node, { node, slot, operands, watch }).get(node);
  };
  const operandOf = (input: Input): Operand => {
    if (input.kind === 'value') return { kind: 'constant', value: input.value };
    if (input.kind === 'list') return { kind: 'list', items: input.items.map(operandOf) };
    const value = input.kind === 'node' ? runtime.stateOf(input.node).instance : undefined;
    if (value !== undefined) return { kind: 'constant', value };
    const step = input.kind === 'node' && stepOf(input.node);
    return step
      ? { kind: 'step', step }
      : { kind: 'walk', make: (scope) => new InputResolver(scope).resolve(input) };
  };

  stepOf(start);
  return [...steps.values()];
}

function isDirect(node: PlanNode): boolean {
  const isSimple = node.fields.length === 0 && !node.parameters.at(-1)?.rest && !node.awaitsItself;
  if (node.dispose !== undefined || takesConsumer(node)) return false;
  return isSimple && (node.kind === 'class' || node.kind === 'list') && node.lifetime !== 'singleton';
}

function mayCallBack(operand: Operand): boolean {
  if (operand.kind === 'list') return operand.items.some(mayCallBack);
  return operand.kind === 'step' ? Boolean(operand.step.watch) : operand.kind === 'walk';
}
