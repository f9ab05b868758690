import { ownRecord, ownStatic } from '../../model/mark-store.js';
import type { ServiceOptions } from '../../model/mark-store.js';
import { requireServiceOptions } from '../../model/marks.js';
import type { Lifetime } from '../../model/registration.js';
import type { Class } from '../../model/service.js';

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
    ...statics.map((each) => requireServiceOptions(`${type.name}.service`, each)),
  ];
  const order = services.find((each) => each.order !== undefined)?.order;
  return { services, lifetime: record?.lifetime, order };
}

function isPlainObject(value: unknown): value is object {
  const prototype: unknown = typeof value === 'object' && value !== null && Object.getPrototypeOf(value);
  return Boolean(prototype) && Object.getPrototypeOf(prototype) === null;
}
