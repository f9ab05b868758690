import type { Dependency, Parameter } from '../../model/dependency.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import type { Contents } from '../collection/contents.js';
import type { PlanNode } from '../plan/plan-node.js';
import { parameterPlace } from './faults.js';
import { servicesByName } from './service-names.js';

/** A required parameter whose type cannot be followed is a fault. An optional one is only left unfilled. */
export function unfollowedOptionals(
  _: unknown,
  contents: Contents,
  nodes: readonly PlanNode[],
): ScanwireError[] {
  const warnings: ScanwireError[] = [];
  const check = (node: PlanNode, parameter: Parameter, found: Dependency = parameter.dependency): void => {
    if ('of' in found) return check(node, parameter, found.of);
    if (found.kind === 'object') return found.properties.forEach((property) => check(node, property));
    if (found.kind !== 'unknown' || !found.typeName) return;
    // Otherwise it may be a type of options, from a declaration file that was not deployed.
    if (!found.notExported && !servicesByName(contents).has(found.typeName)) return;
    const [place, facts] = parameterPlace(node, parameter, contents.types);
    const message = withHints(
      `${node.name} gets nothing for its optional ${place}:\n${found.reason}.`,
      `Mend the import, or say what it gets: withArguments({ ${parameter.name || '…'}: … }).`,
    );
    warnings.push(new ScanwireError('unfollowed-optional', message, { ...facts, class: node.class }));
  };
  if (contents.types.isEmpty) return warnings;
  for (const node of nodes)
    if (node.mayGoWithout && node.faults.length === 0)
      for (const parameter of node.parameters) check(node, parameter);
  return warnings;
}
