import type { HotMaker, Operand, Step } from './hot-plan.js';
import { ASYNC_DISPOSE, DISPOSE, own } from './shared/disposal.js';

/** The steps as generated code, or `undefined` where the runtime forbids that. */
export function generateMaker(steps: readonly Step[]): HotMaker | undefined {
  const constants: unknown[] = [];
  const source = sourceOf(steps, constants);
  try {
    return new Function('c', source)(constants);
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    return undefined;
  }
}

/** Plain `new` calls. The text holds only numbered names: classes and values are passed in as `constants`. */
function sourceOf(steps: readonly Step[], constants: unknown[]): string {
  const constant = (value: unknown): string => `c${constants.push(value) - 1}`;
  const [asyncDispose, dispose, owning] = [ASYNC_DISPOSE, DISPOSE, own].map(constant);
  const inlined = inlinable(steps);
  let variables = 0;
  /** Adds the statements that work out an operand, and gives the name of its value. */
  const valueOf = (operand: Operand, body: string[]): string => {
    if (operand.kind === 'constant') return constant(operand.value);
    if (operand.kind === 'list') return `[${operand.items.map((item) => valueOf(item, body))}]`;
    if (operand.kind === 'step' && inlined.has(operand.step)) return making(operand.step, body);
    const maker = operand.kind === 'walk' ? constant(operand.make) : `n${steps.indexOf(operand.step)}`;
    const name = `v${variables++}`;
    body.push(`const ${name}=${maker}(s);`);
    return name;
  };
  const making = ({ node, operands }: Step, body: string[]): string => {
    const args = operands.map((operand) => valueOf(operand, body));
    if (!node.class) return args[0]!;
    const name = `v${variables++}`;
    // Asked here, the engine sees one class. An instance that refuses unknown keys is left to `own`.
    body.push(
      `const ${name}=new ${constant(node.class)}(${args});`,
      `try{d=${name}[${asyncDispose}]??${name}[${dispose}]??${name}.dispose}catch{d=true}`,
      `if(d)${owning}(s,${name});`,
    );
    return name;
  };
  const functions = steps.flatMap((step, at) => {
    if (inlined.has(step)) return [];
    const body: string[] = [];
    const result = making(step, body);
    const plain = `s=>{let d;${body.join('')}return ${result}}`;
    const make = step.watch ? `${constant(step.watch)}(${plain})` : plain;
    return step.slot === undefined
      ? `n${at}=${make}`
      : `m${at}=${make},n${at}=s=>s.instances[${step.slot}]??=m${at}(s)`;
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
