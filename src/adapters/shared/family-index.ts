import { RegistrationIndex, append } from '../../container/registration-index.js';
import type { Match } from '../../container/registration-index.js';
import { fits, supertypesOfClass } from '../../model/assignability.js';
import type { Bindings } from '../../model/assignability.js';
import type { Registration } from '../../model/registration.js';
import { argumentsOf, declarationOf, isService } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';

/** A family's positions, by each type that their first type argument is or extends. Those under `OPEN` may fit any. */
type Positions = Map<unknown, number[]>;

const OPEN = Symbol();

/** Finds one member of a generic family without trying them all, since an adapter looks every member up. */
export class FamilyIndex extends RegistrationIndex {
  readonly #positions = new Map<readonly Registration[], Positions>();

  constructor(
    registrations: readonly Registration[],
    private readonly table: TypeTable,
  ) {
    super(registrations, table);
  }

  override matches(type: TypeRef, key: unknown, subtypes = false): Match[] {
    const first = this.#firstArgument(type);
    if (!first) return super.matches(type, key, subtypes);
    const family = this.family(type, key);
    const positions = this.#positionsIn(family);
    const likely = [this.table.identify(first), OPEN].flatMap((each) => positions.get(each) ?? []);
    return likely
      .sort((one, other) => one - other)
      .map((at) => ({ registration: family[at]!, bindings: [] as Bindings }))
      .filter(({ registration, bindings }) =>
        fits(type, registration.service, this.table, bindings, subtypes),
      );
  }

  #firstArgument(type: TypeRef): TypeRef | undefined {
    const [first] = argumentsOf(this.table.bind(type));
    return isService(first) ? first : undefined;
  }

  #positionsIn(family: readonly Registration[]): Positions {
    let positions = this.#positions.get(family);
    if (positions) return positions;
    this.#positions.set(family, (positions = new Map()));
    for (const [at, { service }] of family.entries()) {
      const first = this.#firstArgument(service);
      for (const identity of first ? this.#lineageOf(first) : [OPEN]) append(positions, identity, at);
    }
    return positions;
  }

  #lineageOf(type: TypeRef): Set<unknown> {
    const { table } = this;
    const declaration = declarationOf(table.bind(type));
    const value = declaration?.value ?? type;
    const loaded = typeof value === 'function' ? supertypesOfClass(value, table) : [];
    return new Set([type, ...(declaration?.supertypes ?? []), ...loaded].map((each) => table.identify(each)));
  }
}
