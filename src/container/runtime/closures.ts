import type { HotMaker, Operand, Step } from './hot-plan.js';
import { ASYNC_DISPOSE, DISPOSE, own } from './shared/disposal.js';

/** The same steps as a chain of closures, for runtimes that forbid generated code. */
export function chainClosures(steps: readonly Step[]): HotMaker {
  const makers = new Map<Step, HotMaker>();
  const makerOf = (operand: Operand): HotMaker => {
    if (operand.kind === 'constant') return () => operand.value;
    if (operand.kind !== 'list') return operand.kind === 'step' ? makers.get(operand.step)! : operand.make;
    const items = operand.items.map(makerOf);
    return (scope) => items.map((item) => item(scope));
  };
  for (const step of steps) {
    const { node, slot, operands, watch } = step;
    const args = operands.map(makerOf);
    const plain = node.class ? owning(constructing(node.class as Constructor, args)) : args[0]!;
    const make = watch?.(plain) ?? plain;
    makers.set(step, slot === undefined ? make : (scope) => (scope.instances[slot] ??= make(scope)));
  }
  return makers.get(steps.at(-1)!)!;
}

type Constructor = new (...args: unknown[]) => unknown;

/** Spreading an array costs more than the call, so the usual counts are written out. */
function constructing(type: Constructor, args: readonly HotMaker[]): HotMaker {
  const [a, b, c] = args as [HotMaker, HotMaker, HotMaker];
  const byCount: HotMaker[] = [
    () => new type(),
    (scope) => new type(a(scope)),
    (scope) => new type(a(scope), b(scope)),
    (scope) => new type(a(scope), b(scope), c(scope)),
  ];
  return byCount[args.length] ?? ((scope) => new type(...args.map((arg) => arg(scope))));
}

/** Most instances are not disposable, and asking them here is several times as fast as in `own`. */
function owning(make: HotMaker): HotMaker {
  return (scope) => {
    const instance = make(scope) as Record<PropertyKey, unknown>;
    try {
      if (!(instance[ASYNC_DISPOSE] ?? instance[DISPOSE] ?? instance.dispose)) return instance;
    } catch {
      // It refuses unknown keys, which `own` allows for.
    }
    return own(scope, instance);
  };
}
