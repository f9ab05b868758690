import { Plan } from '../../container/internal.js';
import type { Contents } from '../../container/internal.js';
import { append } from '../../model/lists.js';
import { supertypesOfClass } from '../../model/assignability.js';
import type { ClassDescription } from '../../model/declaration.js';
import type { Registration } from '../../model/registration.js';
import { nameOf } from '../../model/service.js';
import type { Class } from '../../model/service.js';
import type { Skip } from '../../model/target.js';
import { GraphBuilder, nodesOf } from './graph-builder.js';
import {
  nameDeclaration,
  nameDecorator,
  nameServed,
  nameType,
  toFinding,
  unlessAmbiguous,
} from './naming.js';
import { failedPlugins, shadowedRegistrations, unappliedDecorators } from './warnings.js';
import type { Entry, SeenClass, Wiring } from './wiring.js';

/** Validates a collection as `build` does, and describes it. Runs no constructor and no factory. */
export function describeWiring(collection: { '~contents'(): unknown }, source: Wiring['source']): Wiring {
  const contents = (collection['~contents']() as Contents).copy();
  const plan = new Plan(contents);
  const problems = plan
    .validate()
    .map((error) =>
      toFinding(error, error.class ? nameType(error.class as Class, contents.types) : undefined),
    );
  const nodes = nodesOf(plan);
  const skips = contents.scans.flatMap((scan) => scan.skips());
  const shadowed = shadowedRegistrations(contents, nodes);
  return {
    source,
    registrations: contents.registrations.map((each) => toEntry(each, contents, shadowed.has(each))),
    ...new GraphBuilder(plan, shadowed).build(),
    problems,
    warnings: [
      ...failedPlugins(contents),
      ...unappliedDecorators(contents, nodes, skips),
      ...shadowed.values(),
    ],
    classes: seenClasses(contents, skips),
  };
}

function toEntry(registration: Registration, { types, scans }: Contents, shadowed: boolean): Entry {
  const { service, key, kind, lifetime, origin, primary = false } = registration;
  const rule = origin && scans.find(({ id }) => id === origin.scan)?.rules[origin.rule - 1];
  const name = (registration.kind === 'factory' && registration.name) || nameOf(service);
  return {
    ...nameServed(service, key, types),
    kind,
    ...(registration.class ? nameType(registration.class, types) : { name }),
    lifetime,
    decorators: registration.decorators.map((layer) => ({
      ...nameDecorator(layer, types),
      lifetime: layer.lifetime,
    })),
    rule: origin?.rule,
    because: rule?.tests.map((test) => test.passed),
    primary,
    shadowed,
  };
}

function seenClasses({ types, modules }: Contents, skips: readonly Skip[]): SeenClass[] {
  // Each scan has its own description of a class, and may have loaded it or not.
  const identify = ({ id, value }: ClassDescription): unknown => id || value;
  const skipsByClass = new Map<unknown, Skip[]>();
  for (const skip of skips) append(skipsByClass, identify(skip.description), skip);
  const descriptions = [...skips.map((skip) => skip.description), ...types.descriptions()];

  return [...new Map(descriptions.map((each) => [identify(each), each]))].map(([identity, description]) => {
    const type = description.value as Class | undefined;
    const loaded = type && types.describe(type) && unlessAmbiguous(() => supertypesOfClass(type, types));
    return {
      ...nameDeclaration(description),
      assignableTo: (loaded ?? description.supertypes).map((each) => nameType(each, types)),
      skipped: (skipsByClass.get(identity) ?? []).map(({ rule, reason }) => ({ rule, reason })),
      module: modules.has(type!),
    };
  });
}
