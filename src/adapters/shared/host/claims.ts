import type { Dependency, Parameter } from '../../../model/dependency.js';
import { lineage } from '../../../model/lineage.js';
import { reflectedTypes } from '../../../model/mark-store.js';
import { declarationOf } from '../../../model/service.js';
import type { Class, ServiceClass } from '../../../model/service.js';
import { writtenParameters } from '../../../model/signature.js';
import { directDependencies } from '../../../model/wrapping.js';
import type { OfferedClass, Resolve } from './host-container.js';

/** How the container fills a parameter: at its position, or by a function that may fall back on the type. */
export type Claim =
  { readonly position: number } | { readonly supply: (resolve: Resolve, byType: () => unknown) => unknown };

export const NOTHING: Dependency = { kind: 'value', value: undefined };

/** A dependency that the planner sees as `byType`, and that the container answers. */
export function claimed(claim: Claim, byType: Dependency = NOTHING): Dependency {
  return { kind: 'derived', of: byType, derive: (value) => value, data: { claim } };
}

export function claimOf(dependency: Dependency): Claim | undefined {
  return dependency.kind === 'derived'
    ? (dependency.data as { claim?: Claim } | undefined)?.claim
    : undefined;
}

/** The class whose constructor runs, and so the one that parameter decorators were put on. */
export function constructorOwner(type: Class): ServiceClass {
  return lineage(type).find((each) => reflectedTypes(each) ?? writtenParameters(each)) ?? type;
}

/** The class that `emitDecoratorMetadata` recorded for a parameter. Other types are erased to JavaScript's own. */
export function emittedClass(type: Class, position: number): Class | undefined {
  const emitted = reflectedTypes(constructorOwner(type))?.[position];
  return typeof emitted === 'function' && Reflect.get(globalThis, emitted.name) !== emitted
    ? (emitted as Class)
    : undefined;
}

/** Leaves the parameters at these positions to the container's own decorators. */
export function claimPositions(
  { type, parameters, external, inner }: OfferedClass,
  positions: readonly number[],
): Parameter[] {
  const length = Math.max(parameters.length, ...positions.map((position) => position + 1));
  return Array.from({ length }, (_, position) => {
    const parameter = parameters[position] ?? { name: '', dependency: NOTHING };
    if (directDependencies([parameter]).some((each) => each === inner)) return parameter;
    const emitted = emittedClass(type, position);
    if (positions.includes(position) || (external && emitted))
      return { ...parameter, dependency: claimed({ position }), rest: false };
    // A class that is not exported has no value for the scan to load, but the compiler recorded it.
    const { dependency } = parameter;
    const declaration = dependency.kind === 'one' ? declarationOf(dependency.type) : undefined;
    return emitted && declaration?.kind === 'class' && !declaration.value
      ? { ...parameter, dependency: { kind: 'one', type: emitted } }
      : parameter;
  });
}

/** The position of a parameter that is left to the container's own decorator. */
export function claimedPosition({ dependency }: Parameter): number | undefined {
  const claim = claimOf(dependency);
  return claim && 'position' in claim ? claim.position : undefined;
}
