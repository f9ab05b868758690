import { serviceLabel } from '../../../container/internal.js';
import { badArgument, requireObject } from '../../../model/arguments.js';
import { labelOf } from '../../../model/declaration.js';
import { dependencyOn } from '../../../model/dependency.js';
import { ScanwireError, show, withHints } from '../../../model/errors.js';
import {
  argumentsOf,
  contract,
  declarationOf,
  isContract,
  isService,
  isToken,
} from '../../../model/service.js';
import type { TypeRef } from '../../../model/service.js';
import type { TypeTable } from '../../../model/type-table.js';
import type { AdapterOptions, Identifier } from '../host/adapter.js';
import type { HostContainer, Wanted } from '../host/host-container.js';
import type { Address, AdapterState, Mapping } from './adapter-state.js';
import { existingSymbol, fingerprint, symbolFor } from './process-wide.js';

export function wantedBy(call: string, given: unknown): Wanted {
  const dependency = dependencyOn(call, given);
  if (dependency.kind !== 'one' && dependency.kind !== 'list')
    throw badArgument(call, 'a service, keyed(service, key) or all(service)', given);
  return { type: dependency.type, key: dependency.key, list: dependency.kind === 'list' };
}

export function readMappings(call: string, given: AdapterOptions['identifiers'] = []): Mapping[] {
  if (!Array.isArray(given))
    requireObject(call, 'an object, a Map or an array of pairs as identifiers', given);
  const pairs: unknown[] =
    Symbol.iterator in given ? [...given] : Object.entries(given).map(([name, id]) => [contract(name), id]);
  return pairs.map((pair) => {
    if (!Array.isArray(pair)) throw badArgument(call, 'pairs of a service and its identifier', pair);
    const wanted = wantedBy(call, pair[0]);
    const id: unknown = pair[1];
    if (
      typeof id !== 'symbol' &&
      !(id && (typeof id === 'string' || (typeof id === 'function' && isService(id))))
    )
      throw badArgument(call, `a string, a symbol or a class to stand for ${wantedLabel(wanted)}`, id);
    return [wanted, id as Identifier];
  });
}

export function wantedLabel({ type, key, list }: Wanted): string {
  return `${list ? 'the list of ' : ''}${serviceLabel(type, key)}`;
}

/** With the file that declares it, since namesakes are the usual reason to ask. */
export function placedLabel(wanted: Wanted, types: TypeTable): string {
  const { type } = wanted;
  const declaration = typeof type === 'function' ? types.describe(type) : declarationOf(types.bind(type));
  const { file, line, package: holder, external } = declaration ?? {};
  return labelOf({ name: wantedLabel(wanted), file, line, package: holder, external });
}

/** Decides what a container knows each service by. An answer, once kept, stands for all later scans. */
export class Identifiers {
  #mapped: { readonly types: TypeTable; readonly ids: Map<string, Identifier> } | undefined;

  constructor(
    private readonly host: HostContainer,
    private readonly state: AdapterState,
  ) {}

  get #types(): TypeTable {
    return this.state.contents.types;
  }

  /** Equal exactly for the same request, in any scan and any container. */
  textOf({ type, key, list }: Wanted): string {
    return `${list ? 'all ' : ''}${this.#typeText(type)} ${fingerprint(key)}`;
  }

  addressOf(wanted: Wanted): Address {
    const text = this.textOf(wanted);
    let address = this.state.addresses.get(text);
    if (!address) this.state.addresses.set(text, (address = this.#choose(wanted, true)!));
    return address;
  }

  /** Keeps nothing, so that keys from outside cannot fill memory. Gives nothing where nobody can know the address. */
  peek(wanted: Wanted): Address | undefined {
    return this.state.addresses.get(this.textOf(wanted)) ?? this.#choose(wanted, false);
  }

  isMapped(wanted: Wanted): boolean {
    return this.#mappedIds().has(this.textOf(wanted));
  }

  #choose(wanted: Wanted, mint: boolean): Address | undefined {
    const { type, key, list } = wanted;
    const text = this.textOf(wanted);
    const mapped = this.#mappedIds().get(text);
    if (mapped) return { id: mapped };
    if (this.host.hasKeyed && !list && ['string', 'number', 'symbol'].includes(typeof key)) {
      const unkeyed = mint ? this.addressOf({ type }) : this.peek({ type });
      return unkeyed && { id: unkeyed.id, key };
    }
    const bound = this.#bound(type);
    const named = this.host.identify?.(
      { type: bound, key, list },
      list ? this.peek({ type, key })?.id : undefined,
    );
    if (named) return { id: named };
    const identity = typeof bound === 'function' ? bound : this.#types.identify(bound);
    if (typeof identity === 'function' && key === undefined && !list && argumentsOf(bound).length === 0)
      return { id: identity as Identifier };
    const id = mint ? symbolFor(text, wantedLabel({ type: bound, key, list })) : existingSymbol(text);
    return id && { id };
  }

  /** A type as users meet it: a class as the class, and an alias as what it stands for. */
  #bound(type: TypeRef): TypeRef {
    const bound = this.#types.bind(type);
    const value = declarationOf(bound)?.value;
    return typeof value === 'function' && argumentsOf(bound).length === 0 ? value : bound;
  }

  #typeText(type: TypeRef): string {
    const bound = this.#types.bind(type);
    // A token is known before any scan ties it to its interface, so the token is what counts.
    const companion = isContract(bound) ? bound.declaration?.value : bound;
    const identity = isToken(companion) ? companion : this.#types.identify(bound);
    return `${fingerprint(identity)}<${argumentsOf(bound).map((each) => this.#typeText(each))}>`;
  }

  /** Read afresh for each table of types, since a scan inside a module teaches new contracts. */
  #mappedIds(): ReadonlyMap<string, Identifier> {
    const types = this.#types;
    if (this.#mapped?.types === types) return this.#mapped.ids;
    const ids = new Map<string, Identifier>();
    for (const [wanted, id] of this.state.mappings) {
      const text = this.textOf(wanted);
      const earlier = ids.get(text) ?? this.state.addresses.get(text)?.id ?? id;
      if (earlier !== id) throw conflict(wanted, earlier, id);
      ids.set(text, id);
    }
    this.#mapped = { types, ids };
    return ids;
  }
}

function conflict(wanted: Wanted, earlier: Identifier, id: Identifier): ScanwireError {
  const message = withHints(
    `${wantedLabel(wanted)} cannot be ${show(id)}: in this container it is already ${show(earlier)}.`,
    'Give it one identifier, from the first scan that meets it.',
  );
  return new ScanwireError('identifier-conflict', message, { service: wanted.type, identifier: id });
}
