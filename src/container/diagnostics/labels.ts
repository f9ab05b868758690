import { declarationBehind } from '../../model/assignability.js';
import { labelOf } from '../../model/declaration.js';
import type { Parameter } from '../../model/dependency.js';
import { nameOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import type { PlanNode } from '../plan/plan-node.js';

/** A type with its place, where a scan has read one. */
export function typeLabel(type: TypeRef, types: TypeTable): string {
  return labelOf(declarationBehind(type, types) ?? type);
}

/** The call that gives a parameter its value. */
export function argumentCall({ name }: Parameter, value: string): string {
  return `withArguments({ ${name || '…'}: ${value} })`;
}

/** One step of a path: `Store (SqlStore)` where the class differs from its service. */
function stepLabel(node: PlanNode): string {
  const service = nameOf(node.service);
  return node.name === service || node.class === node.service ? service : `${service} (${node.name})`;
}

const LONGEST_PATH = 12;

export function pathNames(path: readonly PlanNode[]): string[] {
  return path.filter(({ kind }) => kind !== 'list' && kind !== 'refusal').map(stepLabel);
}

export function pathLabel(path: readonly PlanNode[]): string {
  const steps = pathNames(path);
  const hidden = steps.length - LONGEST_PATH;
  if (hidden > 1) steps.splice(LONGEST_PATH / 2, hidden, `(${hidden} more)`);
  return steps.join(' → ');
}
