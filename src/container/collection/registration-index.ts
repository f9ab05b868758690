import { fits } from '../../model/assignability.js';
import type { Bindings } from '../../model/assignability.js';
import { ScanwireError } from '../../model/errors.js';
import { append } from '../../model/lists.js';
import type { Registration } from '../../model/registration.js';
import { argumentsOf } from '../../model/service.js';
import type { Class, TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { FamilyIndex } from './family-index.js';

/** A registration that serves a request, with what the request binds its type variables to. */
export interface RegistrationMatch {
  readonly registration: Registration;
  readonly bindings: Bindings;
}

const NONE: readonly never[] = [];

/** Finds registrations by service and key, in the order in which they were added. */
export class RegistrationIndex {
  readonly #unkeyed = new Map<unknown, Registration[]>();
  readonly #keyed = new Map<unknown, Map<unknown, Registration[]>>();
  readonly #byClass = new Map<Class, Registration[]>();
  readonly #byDecorator = new Map<Class, Registration[]>();
  readonly #families = new Map<readonly Registration[], FamilyIndex>();
  /** Registrations whose contract fits several declarations. A build reports them. */
  readonly unplaced = new Map<Registration, ScanwireError>();

  constructor(
    registrations: readonly Registration[],
    private readonly types: TypeTable,
  ) {
    for (const registration of registrations) this.add(registration);
  }

  add(registration: Registration): void {
    try {
      const { service, key } = registration;
      if (argumentsOf(service).length > 0) this.types.keyOf(service);
      const identity = this.types.identify(service);
      if (key === undefined) append(this.#unkeyed, identity, registration);
      else {
        if (!this.#keyed.has(identity)) this.#keyed.set(identity, new Map());
        append(this.#keyed.get(identity)!, key, registration);
      }
      if (registration.class && registration.origin) append(this.#byClass, registration.class, registration);
      if (registration.decorators.length === 0) return;
      for (const type of new Set(registration.decorators.map((layer) => layer.class)))
        if (type) append(this.#byDecorator, type, registration);
    } catch (error) {
      if (!(error instanceof ScanwireError)) throw error;
      this.unplaced.set(registration, error);
    }
  }

  /** All registrations of the service's family under the key, whatever their type arguments. */
  family(type: TypeRef, key: unknown): readonly Registration[] {
    const identity = this.types.identify(type);
    return (key === undefined ? this.#unkeyed.get(identity) : this.#keyed.get(identity)?.get(key)) ?? NONE;
  }

  /** Those of the family that could have the type's arguments. */
  likely(type: TypeRef, key: unknown, asList = false): readonly Registration[] {
    const family = this.family(type, key);
    if (family.length < 2) return family;
    if (!this.#families.has(family)) this.#families.set(family, new FamilyIndex(family, this.types));
    return this.#families.get(family)!.likely(type, asList);
  }

  matches(type: TypeRef, key: unknown, asList = false): RegistrationMatch[] {
    const generic = argumentsOf(this.types.bind(type)).length > 0;
    const found: RegistrationMatch[] = [];
    for (const registration of generic ? this.likely(type, key, asList) : this.family(type, key)) {
      const bindings: Bindings = [];
      if (generic && !fits(type, registration.service, this.types, bindings, asList)) continue;
      found.push({ registration, bindings });
    }
    return found;
  }

  /** The keys under which the service is registered, without the unkeyed. */
  keys(type: TypeRef): unknown[] {
    const keys = [...(this.#keyed.get(this.types.identify(type))?.keys() ?? NONE)];
    return keys.filter((key) => this.matches(type, key).length > 0);
  }

  /** The registrations that a decorator class wraps. */
  wrappedBy(type: Class): readonly Registration[] {
    return this.#byDecorator.get(type) ?? NONE;
  }

  /** The registrations that scans made for a class. */
  scanned(type: Class): readonly Registration[] {
    return this.#byClass.get(type) ?? NONE;
  }
}
