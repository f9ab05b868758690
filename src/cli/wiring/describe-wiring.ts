import type { CollectionState, Plan } from '../../container/internal.js';
import type { Examination } from '../../generate/check/examination.js';
import type { Verdicts } from '../../generate/shared/verdicts.js';
import { supertypesOfClass } from '../../model/assignability.js';
import type { ClassDescription } from '../../model/declaration.js';
import { append } from '../../model/lists.js';
import type { Registration } from '../../model/registration.js';
import { isService } from '../../model/service.js';
import type { Class } from '../../model/service.js';
import type { Skip } from '../../model/target.js';
import { genericLists } from './generic-lists.js';
import { GraphBuilder } from './graph-builder.js';
import {
  nameDeclaration,
  nameDecorator,
  nameImplementation,
  nameServed,
  nameType,
  toFinding,
  toWarning,
  unlessAmbiguous,
} from './naming.js';
import { notesOf } from './notes.js';
import { shadowedRegistrations } from './shadowed.js';
import type { ListedRegistration, SeenClass, Wiring } from './wiring.js';

interface Circumstances {
  readonly source: Wiring['source'];
  readonly verdicts: Verdicts;
  /** The name that `explain` was asked for. */
  readonly explained?: string;
}

/** Describes the registrations, and what is wrong with them. Runs no constructor and no factory. */
export function describeWiring(
  { plan, lists, problems, warnings: found }: Examination,
  { source, explained, verdicts }: Circumstances,
): Wiring {
  const { contents } = plan;
  const { types, scans } = contents;
  const skips = scans.flatMap((scan) => scan.skips());
  const shadowed = shadowedRegistrations(plan, lists);
  const warnings = found.map((warning) => ({
    ...toWarning(warning, types),
    stops: verdicts.stops(warning),
  }));
  return {
    source,
    registrations: contents.registrations.map((each) => toListed(each, plan, shadowed.has(each))),
    ...new GraphBuilder(plan, warnings).build(),
    problems: problems.map((error) =>
      toFinding(error, isService(error.class) ? nameType(error.class, types) : undefined),
    ),
    warnings,
    classes: seenClasses(contents, skips),
    lists: explained === undefined ? [] : genericLists(plan, lists, explained),
  };
}

function toListed(
  registration: Registration,
  { contents, entries }: Plan,
  shadowed: boolean,
): ListedRegistration {
  const { types, scans } = contents;
  const { service, key, kind, lifetime, origin, primary = false } = registration;
  const rule = origin && scans.find(({ id }) => id === origin.scan)?.rules[origin.rule - 1];
  const isUnused = !entries.has(registration) && (origin?.drawnBy ?? registration.overridden);
  return {
    ...nameServed(service, key, types),
    kind,
    ...nameImplementation(registration, types),
    lifetime,
    decorators: registration.decorators.map((layer) => ({
      ...nameDecorator(layer, types),
      lifetime: layer.lifetime,
      decoratedBy: layer.perInstance,
    })),
    // An interceptor is drawn in by no rule.
    rule: origin?.rule || undefined,
    because: origin?.drawnBy ? undefined : rule?.tests.map((test) => test.passed),
    primary,
    shadowed,
    drawnBy: origin?.drawnBy && nameType(origin.drawnBy, types),
    notes: [...(shadowed ? ['shadowed'] : isUnused ? ['unused'] : []), ...notesOf(registration, contents)],
  };
}

function seenClasses({ types, modules }: CollectionState, skips: readonly Skip[]): SeenClass[] {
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
