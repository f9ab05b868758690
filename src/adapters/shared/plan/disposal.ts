import { cleanUp, isDisposable } from '../../../container/internal.js';
import type { PlanNode } from '../../../container/internal.js';
import type { HostBinding } from '../host/host-container.js';

// A factory may pass on an object that another binding owns too.
const disposed = new WeakSet<object>();

function disposeOnce(instance: unknown): unknown {
  if (!isDisposable(instance) || disposed.has(instance)) return undefined;
  disposed.add(instance);
  return cleanUp(instance);
}

/** How the container is to clean up what a node makes. */
export function disposalOf({
  decoration,
  dispose,
  kind,
}: PlanNode): Pick<HostBinding, 'dispose' | 'statedDisposal'> {
  if (dispose === undefined)
    return kind === 'value' || decoration?.transparent ? {} : { dispose: disposeOnce };
  if (dispose === false) return { statedDisposal: true };
  // A factory that returned nothing has made nothing to dispose.
  return {
    statedDisposal: true,
    dispose: (instance) => (instance === undefined ? undefined : dispose(instance as never)),
  };
}
