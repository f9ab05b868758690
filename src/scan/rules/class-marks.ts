import { ownRecord, ownStatic } from '../../model/mark-store.js';
import type { ServiceOptions } from '../../model/mark-store.js';
import { requireServiceOptions } from '../../model/marks.js';
import { isPlainObject } from '../../model/plain-data.js';
import { sameKey } from '../../model/registration.js';
import type { Lifetime } from '../../model/registration.js';
import type { Class, Service } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { sameType } from '../../model/wrapping.js';

/** How a class says that it is registered. None of this is inherited. */
export interface OwnMarks {
  readonly services: readonly ServiceOptions[];
  readonly lifetime: Lifetime | undefined;
  readonly order: number | undefined;
}

const UNMARKED: OwnMarks = { services: [], lifetime: undefined, order: undefined };

export function ownMarks(type: Class): OwnMarks {
  const record = ownRecord(type);
  if (!record && !Object.hasOwn(type, 'service')) return UNMARKED;
  // A static named "service" may be the class's own business: only plain objects are taken for options.
  const statics = [ownStatic(type, 'service')].flat().filter(isPlainObject);
  const services = [
    ...(record?.services ?? []),
    ...statics.map((each) => requireServiceOptions(`${type.name}.service`, each as object)),
  ];
  const order = services.find((each) => each.order !== undefined)?.order;
  return { services, lifetime: record?.lifetime, order };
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
