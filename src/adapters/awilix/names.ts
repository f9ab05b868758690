import * as awilix from 'awilix';
import type { BuildResolverOptions } from 'awilix';
import { requireText } from '../../model/arguments.js';
import { argumentsOf, isService, plainService } from '../../model/service.js';
import type { Service, TypeRef } from '../../model/service.js';
import type { Wanted } from '../shared/host/host-container.js';
import { wantedLabel } from '../shared/state/identifier-option.js';
import { unsupported } from '../shared/host/refusal.js';

/** Something that needs a name in awilix. */
export interface AwilixNaming {
  readonly service: Service;
  readonly key: unknown;
  /** True for the array of all the service's registrations. */
  readonly list: boolean;
  /** Absent where there is none, as for a key that is an object. */
  readonly defaultName: string | undefined;
}

type Namer = (naming: AwilixNaming) => string | undefined;

/** awilix 10.0.0 does not export it, so no class can have inline options there. */
function resolverKey(): symbol {
  return (Reflect.get(awilix, 'RESOLVER') as symbol | undefined) ?? Symbol('RESOLVER');
}

/** What a class says in its `static [RESOLVER]`. */
export function inlineOptions(type: TypeRef): BuildResolverOptions<unknown> | undefined {
  return Reflect.get(type, resolverKey()) as BuildResolverOptions<unknown> | undefined;
}

/** awilix answers these itself, whatever is registered. */
const RESERVED = ['constructor', 'toJSON'];

/** A list is named after its service, and has no name where that is a symbol. */
export function nameFor(wanted: Wanted, single: unknown, namer: Namer | undefined): string | undefined {
  const { type, key, list = false } = wanted;
  const defaultName = list ? listName(single) : defaultNameOf(wanted);
  const service = isService(type) ? plainService(type) : (type as never);
  const name = namer?.({ service, key, list, defaultName }) ?? defaultName;
  if (list && name === undefined) return undefined;
  if (name !== undefined && !RESERVED.includes(name))
    return requireText('name', 'a name as its result', name);
  const texts = [
    `${wantedLabel(wanted)} has no name that can be used`,
    'knows services only by name',
    'Name it with the "name" or "identifiers" option.',
  ] as const;
  throw unsupported({ name: 'awilix' }, 'key', texts, { service: type, key });
}

function listName(single: unknown): string | undefined {
  return typeof single === 'string' ? `every${capitalised(single)}` : undefined;
}

function capitalised(word: string): string {
  return word.replace(/^./u, (first) => first.toUpperCase());
}

function defaultNameOf({ type, key }: Wanted): string | undefined {
  const keyText = typeof key === 'symbol' ? key.description : typeof key === 'function' ? key.name : key;
  if (key !== undefined && (typeof keyText === 'object' || !keyText?.toString())) return undefined;
  const inline =
    typeof type === 'function' && Object.hasOwn(type, resolverKey()) && inlineOptions(type)?.name;
  if (inline && key === undefined) return inline;
  return type.name ? camelCase(`${wordsOf(type)} ${keyText ?? ''}`) || undefined : undefined;
}

/** `Handler<Create, User[]>` is "Handler of Create and User list". */
function wordsOf(type: TypeRef): string {
  const args = argumentsOf(type).map(wordsOf);
  if (args.length === 0) return type.name;
  if (type.name === '[]') return `${args[0]} list`;
  return type.name === '|' ? args.join(' or ') : `${type.name} of ${args.join(' and ')}`;
}

/** Splits words where awilix's `loadModules` does, so that a class keeps the name that it had there. */
function camelCase(text: string): string {
  const words = text.match(/\p{Lu}+(?!\p{Ll})\d*(?:(?<=\d)[\p{Ll}\d]+)?|\p{Lu}?[\p{Ll}\p{Lo}\d]+/gu) ?? [];
  return words
    .map((word) => word.toLowerCase())
    .map((word, at) => (at === 0 ? word : capitalised(word.replace(/^\d/, '_$&'))))
    .join('');
}
