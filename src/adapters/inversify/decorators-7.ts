import * as inversify from 'inversify';
import type { BindingScope } from 'inversify';
import { messageOf } from '../../model/errors.js';
import type { Class } from '../../model/service.js';
import type { HostBinding } from '../shared/host/host-container.js';
import { UNUSED, copyMetadata, keysWrittenBy, standInFor } from '../shared/host/stand-in.js';
import type { StandIn } from '../shared/host/stand-in.js';
import { injectAt, invalidDecorators, versionedExport } from './common.js';

const SCOPES: readonly BindingScope[] = ['Singleton', 'Request', 'Transient'];

/** All the metadata that Inversify's decorators write. It is copied whole, and left for Inversify to read. */
const metadataKeys = keysWrittenBy((blank) => {
  inversify.optional()(blank, undefined, 0);
  inversify.injectable()(blank);
});

export function isDecorated(type: Class): boolean {
  return metadataKeys().some((key) => Reflect.hasOwnMetadata(key, type));
}

/** The scope given to `@injectable()`. */
export function ownScope(type: Class): BindingScope | undefined {
  const noted = metadataKeys().flatMap((key) =>
    Object.values<unknown>(Reflect.getOwnMetadata(key, type) ?? {}),
  );
  return SCOPES.find((scope) => noted.includes(scope));
}

/** Also lets Inversify judge the decorators now, before anything is bound. */
export function decoratedPositions(type: Class, length: number): number[] {
  const positions = copyDecorators(type, class {}, length);
  // A fresh copy, since a refused decorator may leave the first one half changed.
  const probe = Object.defineProperty(class {}, 'name', { value: type.name });
  copyMetadata(metadataKeys(), type, probe);
  for (let position = 0; position < length; position++)
    if (!positions.includes(position)) inversify.unmanaged()(probe, undefined, position);
  try {
    new inversify.Container().bind(probe).toSelf();
  } catch (cause) {
    throw invalidDecorators(type, messageOf(cause), cause);
  }
  return positions;
}

/**
 * Gives a stand-in the class's decorators, and closes the gaps between them, which Inversify would reject.
 * Gives the positions that are decorated: there, Inversify refuses one more decorator.
 */
function copyDecorators(type: Class, standIn: StandIn, length: number): number[] {
  copyMetadata(metadataKeys(), type, standIn);
  return Array.from({ length }, (_, position) => position).filter((position) => {
    try {
      inversify.unmanaged()(standIn, undefined, position);
      return false;
    } catch {
      return true;
    }
  });
}

/** A subclass, since that is how Inversify lets some parameters be named anew while all else is kept. */
export function classFor({ class: type, needs, build, fullyClaimed }: HostBinding): StandIn {
  if (fullyClaimed) return type as StandIn;
  const base = standInFor(type!, build);
  // Inversify finds a base class through its prototype.
  base.prototype = Object.create(type!.prototype, { constructor: { value: base } });
  copyDecorators(type!, base, needs.length);
  const standIn = Object.defineProperty(class extends base {}, 'name', { value: type!.name });
  for (const [position, need] of needs.entries()) {
    if (need === UNUSED) inversify.unmanaged()(standIn, undefined, position);
    else if (need) injectAt(standIn, position, need);
  }
  versionedExport<typeof inversify.injectFromBase>('injectFromBase')()(standIn);
  // In the first releases of 7, that leaves @postConstruct and @preDestroy behind.
  for (const key of metadataKeys()) {
    const { lifecycle } = (Reflect.getOwnMetadata(key, base) ?? {}) as { lifecycle?: unknown };
    if (lifecycle)
      Reflect.defineMetadata(key, { ...Reflect.getOwnMetadata(key, standIn), lifecycle }, standIn);
  }
  return standIn;
}
