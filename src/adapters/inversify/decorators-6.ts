import * as inversify from 'inversify';
import type { Class } from '../../model/service.js';
import { constructorOwner, emittedClass } from '../shared/host/claims.js';
import type { HostBinding } from '../shared/host/host-container.js';
import { UNUSED, standInFor } from '../shared/host/stand-in.js';
import type { StandIn } from '../shared/host/stand-in.js';
import { injectAt, invalidDecorators, versionedExport } from './common.js';

type MetadataKeys = Record<
  | `${'INJECT' | 'MULTI_INJECT' | 'NAMED' | 'OPTIONAL' | 'UNMANAGED'}_TAG`
  | 'PARAM_TYPES'
  | 'TAGGED'
  | 'TAGGED_PROP',
  string
>;

/** What the decorators of one parameter have noted. */
type Tags = readonly { readonly key: string }[];

/** Inversify 6 exports the keys of its metadata. */
export function metadataKeys(): MetadataKeys {
  return versionedExport('METADATA_KEY');
}

/** Inversify 6 reads metadata through base classes. */
export function isDecorated(type: Class): boolean {
  const { PARAM_TYPES, TAGGED, TAGGED_PROP } = metadataKeys();
  return [PARAM_TYPES, TAGGED, TAGGED_PROP].some((key) => Reflect.hasMetadata(key, type));
}

function tagsOf(type: Class): [position: number, tags: Tags][] {
  const tagged = Reflect.getOwnMetadata(metadataKeys().TAGGED, constructorOwner(type)) as object | undefined;
  return Object.entries(tagged ?? {}).map(([position, tags]) => [Number(position), tags as Tags]);
}

export function decoratedPositions(type: Class): number[] {
  const { INJECT_TAG, MULTI_INJECT_TAG, UNMANAGED_TAG } = metadataKeys();
  return tagsOf(type).map(([position, tags]) => {
    const isSettled = tags.some(({ key }) => [INJECT_TAG, MULTI_INJECT_TAG, UNMANAGED_TAG].includes(key));
    if (isSettled || emittedClass(type, position)) return position;
    throw invalidDecorators(type, `Parameter ${position} is decorated, but has no @inject or @multiInject.`);
  });
}

/** Keeps the class's decorators where the scan has no need of its own. */
export function classFor({ class: type, needs, build, fullyClaimed }: HostBinding): StandIn {
  const { PARAM_TYPES, TAGGED, UNMANAGED_TAG } = metadataKeys();
  // Inversify leaves an unmanaged parameter out, which would move those after it.
  const isManaged = (tags: Tags): boolean => tags.every(({ key }) => key !== UNMANAGED_TAG);
  const kept = tagsOf(type!).filter(([position, tags]) => !needs[position] && isManaged(tags));
  if (fullyClaimed && kept.length === needs.length && Reflect.hasMetadata(PARAM_TYPES, type!))
    return type as StandIn;
  const standIn = standInFor(type!, build);
  const tagged = Object.fromEntries(kept);
  Reflect.defineMetadata(TAGGED, tagged, standIn);
  const types = (Reflect.getMetadata(PARAM_TYPES, type!) ?? []) as unknown[];
  Reflect.defineMetadata(PARAM_TYPES, types, standIn);
  // Inversify wants a class to take at least as much as its base class does.
  for (let position = 0; position < Math.max(needs.length, types.length, type!.length); position++)
    if (!tagged[position]) injectAt(standIn, position, needs[position] ?? UNUSED);
  return standIn;
}

/** Only a class can list its needs, and a constructor can return only an object. So it returns the value in a box. */
export function boxFor({ class: type, needs, build }: HostBinding): StandIn {
  class Box {
    readonly value: unknown;

    constructor(...values: unknown[]) {
      this.value = build(values);
    }
  }
  if (type) Object.defineProperty(Box, 'name', { value: type.name });
  for (const [position, need] of needs.entries()) injectAt(Box, position, need!);
  inversify.injectable()(Box);
  return Box;
}
