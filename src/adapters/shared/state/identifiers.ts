import { labelOf } from '../../../model/declaration.js';
import type { Declaration } from '../../../model/declaration.js';
import { ScanwireError, show, withHints } from '../../../model/errors.js';
import { argumentsOf, declarationOf, isContract, isToken } from '../../../model/service.js';
import type { TypeRef } from '../../../model/service.js';
import type { TypeTable } from '../../../model/type-table.js';
import type { Identifier } from '../host/adapter.js';
import type { Address, HostContainer, Wanted } from '../host/host-container.js';
import type { AdapterState } from './adapter-state.js';
import { wantedLabel } from './identifier-option.js';
import type { Mapping } from './identifier-option.js';
import { existingSymbol, fingerprint, symbolFor } from './process-wide.js';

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

  /** A key for maps: equal exactly for the same service, key and kind of lookup, in any scan and any container. */
  textOf({ type, key, list }: Wanted): string {
    return `${list ? 'all ' : ''}${this.#typeText(type)} ${fingerprint(key)}`;
  }

  addressOf(wanted: Wanted): Address {
    const text = this.textOf(wanted);
    let address = this.state.addresses.get(text);
    if (!address) this.state.addresses.set(text, (address = this.#choose(wanted, true)!));
    return address;
  }

  /** Like `addressOf`, but stores nothing, so that keys from requests cannot fill memory. Makes no new symbol either. */
  peek(wanted: Wanted): Address | undefined {
    return this.state.addresses.get(this.textOf(wanted)) ?? this.#choose(wanted, false);
  }

  /** What the option `identifiers` gives the service. */
  mappedId(wanted: Wanted): Identifier | undefined {
    const text = this.textOf(wanted);
    const id = this.#mappedIds().get(text);
    const type = this.#bound(wanted.type);
    if (id || wanted.key !== undefined || wanted.list || argumentsOf(type).length > 0) return id;
    return this.mappingByName(type)?.[1] ?? this.#askNamer(text, type);
  }

  /**
   * `{ Mail: 'MAIL' }` also means `token('Mail')`, and a class whose source no scan has read, unless an interface
   * of that name is registered itself.
   */
  mappingByName(type: TypeRef): Mapping | undefined {
    if (isContract(type)) return undefined;
    const { index } = this.state.contents;
    return this.state.mappings.find(([{ type: named, key, list }]) => {
      if (named.name !== type.name || !isContract(named) || named.from || key !== undefined || list)
        return false;
      if (named.args.length > 0 || (!isToken(type) && this.#declarationOf(named))) return false;
      return !index.family(named, undefined).some((each) => each.class);
    });
  }

  /** Throws when this scan maps a service that an earlier one has given another identifier. */
  requireUnchanged(wanted: Wanted): void {
    const [{ id }, mapped] = [this.addressOf(wanted), this.mappedId(wanted)];
    if (mapped && mapped !== id) throw conflict(wanted, id, mapped);
  }

  /** The service's name with the file that declares it, to tell namesakes apart. */
  placedLabel(wanted: Wanted): string {
    const { file, line, package: holder, external } = this.#declarationOf(wanted.type) ?? {};
    return labelOf({ name: wantedLabel(wanted), file, line, package: holder, external });
  }

  #choose(wanted: Wanted, mint: boolean): Address | undefined {
    const { type, key, list } = wanted;
    const mapped = this.mappedId(wanted);
    if (mapped) return { id: mapped };
    if (!list && this.isHostKey(key)) {
      const unkeyed = mint ? this.addressOf({ type }) : this.peek({ type });
      return unkeyed && { id: unkeyed.id, key };
    }
    const bound = this.#bound(type);
    const single = list ? this.peek({ type, key })?.id : undefined;
    const named = this.host.identify?.({ type: bound, key, list }, single);
    if (named) return { id: named };
    const identity = typeof bound === 'function' ? bound : this.#types.identify(bound);
    if (typeof identity === 'function' && key === undefined && !list && argumentsOf(bound).length === 0)
      return { id: identity as Identifier };
    const text = this.textOf(wanted);
    const id = mint ? symbolFor(text, wantedLabel({ type: bound, key, list })) : existingSymbol(text);
    return id && { id };
  }

  /** Whether the container keeps what has this key under the identifier of the unkeyed service. */
  isHostKey(key: unknown): boolean {
    return Boolean(this.host.hasKeyed) && ['string', 'number', 'symbol'].includes(typeof key);
  }

  /** Each function is asked once about a service. Where it has no answer, that of an earlier scan's stands. */
  #askNamer(text: string, type: TypeRef): Identifier | undefined {
    const { namer, named } = this.state;
    const earlier = named.get(text);
    if (!namer || earlier?.namer === namer) return earlier?.id;
    const declaration = this.#declarationOf(type);
    const service = { name: declaration?.name ?? type.name, file: declaration?.file };
    const id = namer(service) ?? earlier?.id;
    named.set(text, { namer, service, id });
    return id;
  }

  #declarationOf(type: TypeRef): Declaration | undefined {
    const types = this.#types;
    if (isContract(type)) return declarationOf(types.bind(type));
    const described = typeof type === 'function' ? types.describe(type) : undefined;
    return described ?? [...types.declarations()].find((each) => each.value === type);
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
