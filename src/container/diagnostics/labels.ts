import { labelOf } from '../../model/declaration.js';
import { show } from '../../model/errors.js';
import type { Registration } from '../../model/registration.js';
import { nameOf } from '../../model/service.js';
import type { ServiceClass, TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import type { PlanNode } from '../plan/plan-node.js';

/** `Store`, or `Store with the string key "main"`. */
export function serviceLabel(service: TypeRef, key: unknown): string {
  if (key === undefined) return nameOf(service);
  return `${nameOf(service)} with ${typeof key === 'object' ? 'an object key' : `the ${typeof key} key ${show(key)}`}`;
}

/** A class with its file and line, where a scan has read them. */
export function classLabel(type: ServiceClass, types: TypeTable): string {
  return labelOf(types.describe(type) ?? type);
}

export function implementationLabel(registration: Registration, types: TypeTable): string {
  if (registration.class) return classLabel(registration.class, types);
  if (registration.kind === 'factory') return registration.name ?? 'a factory';
  return registration.kind === 'value' ? 'a value' : 'a scope input';
}

/** One step of a path: `Store (SqlStore)` where the class differs from its service. */
function stepLabel(node: PlanNode): string {
  const service = nameOf(node.service);
  return node.name === service || node.class === node.service ? service : `${service} (${node.name})`;
}

const LONGEST_PATH = 12;

export function pathNames(path: readonly PlanNode[]): string[] {
  return path.filter((node) => node.kind !== 'list').map(stepLabel);
}

export function pathLabel(path: readonly PlanNode[]): string {
  const steps = pathNames(path);
  const hidden = steps.length - LONGEST_PATH;
  if (hidden > 1) steps.splice(LONGEST_PATH / 2, hidden, `(${hidden} more)`);
  return steps.join(' → ');
}
