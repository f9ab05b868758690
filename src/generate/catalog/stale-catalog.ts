import type { ClassDescription, Declaration } from '../../model/declaration.js';
import { walkDependency } from '../../model/dependency.js';
import type { Parameter } from '../../model/dependency.js';
import { ScanwireError } from '../../model/errors.js';
import { argumentsOf, declarationOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { ClassSource, SourceRequest } from '../../model/source.js';
import { stemOf } from '../../project/module-names.js';
import { requestsOf } from '../../scan/internal.js';
import type { ScanPlan } from '../../scan/internal.js';
import { compareLabelled } from './differences.js';

/** Codes by which the disk says that the sources are not there, as in a deployment. */
const NO_SOURCES: readonly string[] = ['base-not-found', 'disk-unavailable'];

/**
 * How the classes on the disk differ from those in a scan's catalog, a sentence each. Imports nothing, and
 * passes over what cannot change the wiring, such as a line number. Changed rules fail the scan itself.
 */
export async function staleCatalog(plan: ScanPlan): Promise<string[]> {
  const requests = plan.groups.flatMap(requestsOf);
  if (!plan.catalog || requests.length === 0) return [];
  let disk: ClassSource | undefined;
  try {
    disk = await plan.openSource({ ...plan, catalog: undefined, groups: [] });
    const fresh = await classesIn(disk, requests);
    const old = await classesIn(await plan.openSource(plan), requests);
    // Only importing shows these, so the disk does not list them.
    for (const [label, { id }] of old) if (!id) old.delete(label);
    const labelOf = (key: string): string => {
      const { name, qualifiedName = name, file } = fresh.get(key) ?? old.get(key)!;
      return `${qualifiedName} (${file})`;
    };
    return compareLabelled(old, fresh, changeOf, labelOf);
  } catch (error) {
    if (!(error instanceof ScanwireError)) throw error;
    return NO_SOURCES.includes(error.code) ? [] : [error.message];
  } finally {
    await disk?.close();
  }
}

async function classesIn(
  source: ClassSource,
  requests: readonly SourceRequest[],
): Promise<Map<string, ClassDescription>> {
  const classes = new Map<string, ClassDescription>();
  for (const request of requests) {
    for (const module of await source.find(request)) {
      if (module.error) throw module.error;
      for (const each of module.classes)
        classes.set(`${each.qualifiedName ?? each.name} ${placeOf(each)}`, each);
    }
  }
  return classes;
}

const ASPECTS: Readonly<Record<string, (description: ClassDescription) => unknown>> = {
  'has other constructor parameters': ({ parameters }) => parameters?.map(shapeOfParameter),
  'has other supertypes': ({ supertypes }) => supertypes.map(shapeOfType),
  'has other factory methods': ({ methods }) =>
    methods?.map(({ name, parameters, returns }) => [
      name,
      parameters.map(shapeOfParameter),
      returns && shapeOfType(returns),
    ]),
  'has changed': ({ abstract, hiddenConstructor }) => [!abstract, !hiddenConstructor],
};

function changeOf(before: ClassDescription, now: ClassDescription): string | undefined {
  // A build without declaration files says nothing of types.
  if (now.untyped && !before.untyped) return undefined;
  const differs = (of: (description: ClassDescription) => unknown): boolean =>
    JSON.stringify(of(before)) !== JSON.stringify(of(now));
  return Object.entries(ASPECTS).find(([, of]) => differs(of))?.[0];
}

function shapeOfParameter({ name, dependency, rest }: Parameter): unknown[] {
  const shape: unknown[] = [name, !rest];
  walkDependency(dependency, (part) => {
    shape.push(part.kind, 'type' in part && part.type && shapeOfType(part.type));
    if (part.kind === 'object') shape.push(part.properties.map((property) => property.name));
  });
  return shape;
}

function shapeOfType(type: TypeRef): unknown[] {
  const declaration = declarationOf(type);
  const facts = declaration && [placeOf(declaration), declaration.variance];
  return [type.name, facts, ...argumentsOf(type).map(shapeOfType)];
}

/** The same for a source file and its output. */
function placeOf({ external, package: holder, file = '' }: Declaration): string | undefined {
  return external ? holder : stemOf(file);
}
