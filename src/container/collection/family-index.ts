import { ancestorsOf, declarationFor, equalsConstraint } from '../../model/assignability.js';
import { append } from '../../model/lists.js';
import type { Registration } from '../../model/registration.js';
import { argumentsOf, declarationOf, isService } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';

/** Holds the members whose first type argument names no service, and so may fit any request. */
const OPEN: symbol = Symbol();

/** Narrows a generic family by its first type argument, so that looking up every member is not quadratic. */
export class FamilyIndex {
  /** Places in the family, by each type that the member's first argument is or extends. */
  readonly #places = new Map<unknown, number[]>();
  #indexed = 0;

  constructor(
    /** May grow. */
    private readonly family: readonly Registration[],
    private readonly types: TypeTable,
  ) {}

  /** The members that could fit, in order. */
  likely(wanted: TypeRef, asList: boolean): readonly Registration[] {
    const { family, types } = this;
    const first = this.#firstArgument(wanted);
    if (!first || (asList && equalsConstraint(types.bind(wanted), 0, types))) return family;
    const takesSupertypes = asList && declarationFor(wanted, types)?.variance?.[0] === 'in';
    // Nothing is known of an unread class's interfaces, so it is left to the full comparison.
    if (takesSupertypes && typeof first === 'function' && !declarationFor(first, types)) return family;
    for (; this.#indexed < family.length; this.#indexed++) {
      const argument = this.#firstArgument(family[this.#indexed]!.service);
      const identities = argument
        ? [argument, ...ancestorsOf(argument, types)].map((each) => types.identify(each))
        : [OPEN];
      for (const identity of new Set(identities)) append(this.#places, identity, this.#indexed);
    }
    const identities = [first, ...(takesSupertypes ? ancestorsOf(first, types) : [])].map((each) =>
      types.identify(each),
    );
    const places = new Set([...identities, OPEN].flatMap((identity) => this.#places.get(identity) ?? []));
    return [...places].sort((one, other) => one - other).map((at) => family[at]!);
  }

  #firstArgument(type: TypeRef): TypeRef | undefined {
    const first = argumentsOf(this.types.bind(type))[0];
    return isService(first) && !declarationOf(this.types.bind(first))?.union ? first : undefined;
  }
}
