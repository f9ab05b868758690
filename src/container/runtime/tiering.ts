import type { PlanNode } from '../plan/plan-node.js';
import { chainClosures } from './closures.js';
import { hotSteps } from './hot-plan.js';
import type { HotMaker, Step } from './hot-plan.js';
import type { Runtime } from './scope-state.js';

/** Tests set these to force each path. */
interface Tiering {
  /** The lookups after which a service counts as hot. */
  hotAfter: number;
  /** Filled in by the platform. Workers forbid generated code, as a page's security policy may. */
  generate?: (steps: readonly Step[]) => HotMaker | undefined;
}

export const tiering: Tiering = { hotAfter: 100 };

/** A faster way to make a hot node's instance, or `undefined` where there is none. */
export function hotMakerOf(node: PlanNode, runtime: Runtime): HotMaker | undefined {
  const steps = hotSteps(node, runtime);
  if (steps.length === 0) return undefined;
  const generated = tiering.generate?.(steps);
  // One refusal is enough.
  if (!generated) tiering.generate = undefined;
  return generated ?? chainClosures(steps);
}
