import type { Input, PlanNode } from './plan-node.js';
import { valueOf } from './resolution.js';
import { ASYNC_DISPOSE, DISPOSE } from './scope-state.js';
import type { Runtime, ScopeState } from './scope-state.js';

/** Generating costs about as much as this many lookups by walking the plan. Tests change it to force either path. */
export const tiering: { hotAfter: number } = { hotAfter: 100 };

/** Beyond this many classes, the rest of a graph is walked as before. */
const MOST_FUNCTIONS = 400;

let forbidden = false;

/**
 * A function that makes a node's instance with plain `new` calls, or `undefined` where that gains nothing or
 * the runtime forbids it. Its text holds only numbered names: classes and values are passed in as data.
 */
export function generate(start: PlanNode, runtime: Runtime): ((scope: ScopeState) => unknown) | undefined {
  if (forbidden || !isPlain(start)) return undefined;
  const constants: unknown[] = [];
  const constant = (value: unknown): string => `c${constants.push(value) - 1}`;
  const names = new Map<PlanNode, string>([[start, 'n0']]);
  const [walk, asyncDispose, dispose] = [valueOf, ASYNC_DISPOSE, DISPOSE].map(constant);

  const expression = (input: Input): string => {
    if (input.kind === 'value') return constant(input.value);
    if (input.kind === 'list') return `[${input.items.map(expression)}]`;
    if (input.kind === 'node') {
      const { node } = input;
      if (node.instance !== undefined) return constant(node.instance);
      if (!names.has(node) && isPlain(node) && names.size < MOST_FUNCTIONS) names.set(node, `n${names.size}`);
      if (names.has(node)) return `${names.get(node)}(s)`;
    }
    return `${walk}(${constant(input)},s)`;
  };

  let body = '';
  for (const [node, name] of names) {
    const args = node.inputs.map(expression);
    const slot = node.lifetime === 'scoped' ? `s.slots[${runtime.slotOf(node)}]` : undefined;
    const make = node.class
      ? `${slot ? `let o=${slot};if(o!==undefined)return o;o=${slot}` : 'const o'}=new ${constant(node.class)}(${args});` +
        `if(typeof(o[${asyncDispose}]??o[${dispose}]??o.dispose)==="function")s.own(o);return o`
      : `return ${args[0]}`;
    body += `const ${name}=s=>{${make}};`;
  }
  try {
    const source = `"use strict";const[${constants.map((_, at) => `c${at}`)}]=c;${body}return n0`;
    return new Function('c', source)(constants);
  } catch (error) {
    // A content security policy, or --disallow-code-generation-from-strings. One refusal is enough.
    if (error instanceof SyntaxError) throw error;
    forbidden = true;
    return undefined;
  }
}

/** A list, or a class that cannot call back into the container, and so needs no watch for cycles. */
function isPlain(node: PlanNode): boolean {
  const isSimple = node.fields.length === 0 && !node.parameters.at(-1)?.rest && !node.awaitsItself;
  const isBuilt = node.kind === 'list' || node.kind === 'class';
  return isBuilt && isSimple && node.lifetime !== 'singleton' && node.inputs.every(isInert);
}

function isInert(input: Input): boolean {
  if (input.kind === 'list' || input.kind === 'object') return input.items.every(isInert);
  return input.kind === 'derived' ? isInert(input.of) : input.kind === 'node' || input.kind === 'value';
}
