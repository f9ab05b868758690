import { describeUnread } from '../../model/declaration.js';
import type { ClassDescription } from '../../model/declaration.js';
import { lineage } from '../../model/lineage.js';
import { ownRecord, ownStatic } from '../../model/mark-store.js';
import type { ServiceOptions } from '../../model/mark-store.js';
import { requireServiceOptions } from '../../model/marks.js';
import { isPlainObject } from '../../model/plain-data.js';
import { sameKey } from '../../model/registration.js';
import type { Lifetime } from '../../model/registration.js';
import type { Class, Service, ServiceClass } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { sameType } from '../../model/wrapping.js';

/** How a class says that it is registered. None of this is inherited. */
export interface OwnMarks {
  readonly services: readonly ServiceOptions[];
  readonly lifetime: Lifetime | undefined;
  readonly order: number | undefined;
}

const UNMARKED: OwnMarks = { services: [], lifetime: undefined, order: undefined };

export function ownMarks(type: Class, description?: ClassDescription): OwnMarks {
  const layers = ownLayers(type, description);
  if (!layers.some((each) => ownRecord(each) ?? Object.hasOwn(each, 'service'))) return UNMARKED;
  // A static named "service" may be the class's own business: only plain objects are taken for options.
  const statics = [declaredStatic(layers, 'service')].flat().filter(isPlainObject);
  const records = layers.flatMap((each) => ownRecord(each) ?? []);
  const services = [
    ...records.flatMap((record) => record.services),
    ...statics.map((each) => requireServiceOptions(`${type.name}.service`, each as object)),
  ];
  const order = services.find((each) => each.order !== undefined)?.order;
  return { services, lifetime: records.find((record) => record.lifetime)?.lifetime, order };
}

/**
 * A class, and what its decorators have replaced with subclasses: all that belongs to one declaration. A class that
 * it is declared to extend is none of them.
 */
export function ownLayers(type: Class, description = describeUnread(type)): ServiceClass[] {
  const classes = lineage(type);
  if (classes.length === 1) return classes;
  const { id, name, supertypes, opaqueBase, uncertain, unresolved } = description;
  const bases = supertypes.flatMap(({ declaration }) => (declaration?.kind === 'class' ? declaration : []));
  const firstBase = classes.findIndex((each) => bases.some(({ value }) => value === each));
  const above = firstBase > 0 ? classes.slice(0, firstBase) : classes;
  const unloaded = bases.filter(({ value }) => !value);
  const isNamed = (each: { name: string }): boolean => each.name === name;
  // Names tell a class from a base that no file exports. Once they are minified, only counting does.
  const byName = unloaded.some((base) => !isNamed(base) && above.some((each) => each.name === base.name));
  const isOwn = (each: ServiceClass, at: number): unknown => {
    const declaredAs = ownRecord(each)?.declaredAs;
    if (at === 0 || declaredAs) return at === 0 || declaredAs === type;
    // A legacy decorator leaves no trace. With no declaration to go by, a wrapper is a class with no name of its own.
    if (!id) return classes.slice(0, at).every((outer) => !outer.name || outer.name === each.name);
    if (byName || opaqueBase || uncertain || unresolved?.[0]) return isNamed(each) && !unloaded.some(isNamed);
    return at < above.length - unloaded.length;
  };
  return above.slice(0, above.findLastIndex(isOwn) + 1);
}

/** A static that the class declares itself. */
export function declaredStatic(layers: readonly ServiceClass[], name: string): unknown {
  return layers.map((each) => ownStatic(each, name)).find((value) => value !== undefined);
}

export const NO_MARK: readonly ServiceOptions[] = [{}];

/** The marks that name the service, or else those that name none. */
export function marksFor(
  service: Service,
  marks: readonly ServiceOptions[],
  types: TypeTable,
): readonly ServiceOptions[] {
  if (marks.length === 0) return NO_MARK;
  const naming = marks.filter((mark) =>
    [mark.as ?? []].flat().some((each) => sameType(each, service, types)),
  );
  const general = marks.filter(
    (mark) => !mark.as && !naming.some((other) => sameKey(other.key ?? null, mark.key ?? null)),
  );
  return naming.length + general.length > 0 ? [...naming, ...general] : NO_MARK;
}
