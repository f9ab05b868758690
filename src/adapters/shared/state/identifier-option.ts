import { serviceLabel } from '../../../container/internal.js';
import { badArgument, requireObject } from '../../../model/arguments.js';
import { dependencyOn } from '../../../model/dependency.js';
import { contract, isService } from '../../../model/service.js';
import type { AdapterOptions, Identifier } from '../host/adapter.js';
import type { Wanted } from '../host/host-container.js';

export type Mapping = readonly [wanted: Wanted, id: Identifier];

export interface NamedService {
  readonly name: string;
  readonly file: string | undefined;
}

export type Namer = (service: NamedService) => Identifier | undefined;

/** The option `identifiers`, checked. */
export interface IdentifierOption {
  readonly mappings: readonly Mapping[];
  readonly namer?: Namer;
}

export function wantedBy(call: string, given: unknown): Wanted {
  const dependency = dependencyOn(call, given);
  if (dependency.kind !== 'one' && dependency.kind !== 'list')
    throw badArgument(call, 'a service, keyed(service, key) or all(service)', given);
  return { type: dependency.type, key: dependency.key, list: dependency.kind === 'list' };
}

export function wantedLabel({ type, key, list }: Wanted): string {
  return `${list ? 'the list of ' : ''}${serviceLabel(type, key)}`;
}

/** `namesOnly` is for a container that cannot know a service by a class. */
export function readIdentifiers(
  call: string,
  given: AdapterOptions['identifiers'] = [],
  namesOnly = false,
): IdentifierOption {
  const requireIdentifier = (id: unknown, label: () => string): Identifier => {
    if (typeof id === 'symbol' || (id && typeof id === 'string')) return id as Identifier;
    if (typeof id !== 'function' || !isService(id))
      throw badArgument(call, `a string, a symbol or a class to stand for ${label()}`, id);
    if (namesOnly) throw badArgument(call, 'strings or symbols as identifiers', id);
    return id as Identifier;
  };
  if (typeof given === 'function') {
    const namer: Namer = (service) => {
      const id = given(service) ?? undefined;
      return id === undefined ? id : requireIdentifier(id, () => service.name);
    };
    return { mappings: [], namer };
  }
  if (!Array.isArray(given))
    requireObject(call, 'an object, a Map or an array of pairs, or a function, as identifiers', given);
  const pairs: unknown[] =
    Symbol.iterator in given ? [...given] : Object.entries(given).map(([name, id]) => [contract(name), id]);
  const mappings = pairs.map((pair): Mapping => {
    if (!Array.isArray(pair)) throw badArgument(call, 'pairs of a service and its identifier', pair);
    const wanted = wantedBy(call, pair[0]);
    return [wanted, requireIdentifier(pair[1], () => wantedLabel(wanted))];
  });
  return { mappings };
}
