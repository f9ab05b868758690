import {
  Container,
  bindingScopeValues,
  inject,
  injectFromBase,
  injectable,
  named,
  optional,
  unmanaged,
} from 'inversify';
import type { BindInWhenOnFluentSyntax, BindingScope, MetadataName, ServiceIdentifier } from 'inversify';
import { requireOptions } from '../../model/arguments.js';
import type { Injectable } from '../../model/dependency.js';
import { ScanwireError, messageOf, withHints } from '../../model/errors.js';
import type { Class } from '../../model/service.js';
import type { AdapterOptions, AdapterTarget, Identifier } from '../shared/host/adapter.js';
import { claimPositions } from '../shared/host/claims.js';
import { UNUSED, copyMetadata, keysWrittenBy, standInFor } from '../shared/host/stand-in.js';
import type { StandIn } from '../shared/host/stand-in.js';
import { RESOLVE } from '../shared/host/host-container.js';
import type { HostContainer, HostBinding, HostRequest, Resolve } from '../shared/host/host-container.js';
import { readMappings } from '../shared/state/identifiers.js';
import { requireContainer, targetFor } from '../shared/target/target.js';

/** An InversifyJS container, as `into()` takes it. */
export interface InversifyTarget extends Omit<AdapterTarget, 'identifierOf'> {
  /** The identifier of a service, of `keyed(service, key)`, or of the array `all(service)`. */
  identifierOf<T>(service: Injectable<T>): ServiceIdentifier<T>;
}

/** All the metadata that Inversify's decorators write. It is copied whole, and left for Inversify to read. */
const NOTES = keysWrittenBy((blank) => {
  optional()(blank, undefined, 0);
  injectable()(blank);
});

/** Scans into an InversifyJS container. */
export function toInversify(container: Container, options?: AdapterOptions): InversifyTarget {
  requireContainer('toInversify', 'an Inversify container', 'isCurrentBound', container);
  const { identifiers } = requireOptions('toInversify', ['identifiers'], options);
  const host: HostContainer = {
    name: 'Inversify',
    container,
    // Its request scope lasts for one get(), which is not a scope that can be opened and closed.
    lifetimes: ['singleton', 'transient'],
    several: 'error',
    inPlace: true,
    awaits: true,
    has: (id) => container.isBound(id),
    hasKeyed: (id, key) => container.isBound(id, { name: key as MetadataName }),
    evicter: (id) => () => container.isCurrentBound(id) && container.unbindAsync(id),
    traitsOf(type) {
      const scope = ownScope(type);
      return scope ? { lifetime: scope === bindingScopeValues.Singleton ? 'singleton' : 'transient' } : {};
    },
    claim: (constructor) =>
      isDecorated(constructor.type)
        ? claimPositions(constructor, checkedPositions(constructor.type, constructor.parameters.length))
        : constructor.parameters,
    bind: (part) => bind(container, part),
  };
  return targetFor(host, readMappings('toInversify', identifiers)) as InversifyTarget;
}

function isDecorated(type: Class): boolean {
  return NOTES.some((key) => Reflect.hasOwnMetadata(key, type));
}

/** The scope given to `@injectable()`. */
function ownScope(type: Class): BindingScope | undefined {
  const noted = NOTES.flatMap((key) => Object.values(Reflect.getOwnMetadata(key, type) ?? {}) as unknown[]);
  return Object.values(bindingScopeValues).find((scope) => noted.includes(scope));
}

/**
 * Gives a stand-in the class's decorators, and closes the gaps between them, which Inversify would reject.
 * Gives the positions that are decorated: there, Inversify refuses one more decorator.
 */
function copyDecorators(type: Class, standIn: StandIn, length: number): number[] {
  copyMetadata(NOTES, type, standIn);
  return Array.from({ length }, (_, position) => position).filter((position) => {
    try {
      unmanaged()(standIn, undefined, position);
      return false;
    } catch {
      return true;
    }
  });
}

/** Also lets Inversify judge the decorators now, before anything is bound. */
function checkedPositions(type: Class, length: number): number[] {
  const positions = copyDecorators(type, class {}, length);
  // A fresh copy, since a refused decorator may leave the first one half changed.
  const probe = Object.defineProperty(class {}, 'name', { value: type.name });
  copyMetadata(NOTES, type, probe);
  for (let position = 0; position < length; position++)
    if (!positions.includes(position)) unmanaged()(probe, undefined, position);
  try {
    new Container().bind(probe).toSelf();
  } catch (cause) {
    const message = withHints(`Inversify rejects the decorators of ${type.name}:`, messageOf(cause));
    throw new ScanwireError('invalid-decorators', message, { class: type, cause });
  }
  return positions;
}

function bind(container: Container, part: HostBinding): () => Promise<void> {
  const { class: type, dispose, key, lifetime } = part;
  if (part.needs.some((need) => need?.id === RESOLVE) && !container.isCurrentBound(RESOLVE))
    container.bind(RESOLVE).toDynamicValue((context): Resolve => {
      return ({ id, key: name, many, optional }) => {
        const constraints = { name: name as MetadataName, optional };
        return many ? context.getAll(id, constraints) : context.get(id, constraints);
      };
    });
  const decorated = type && isDecorated(type);
  const to = container.bind(part.id);
  const binding: BindInWhenOnFluentSyntax<unknown> = decorated
    ? to.to(classFor(part))
    : to.toResolvedValue(
        (...values: unknown[]) => part.build(values),
        part.needs.map((need) => optionsOf(need!)),
      );

  if (lifetime === 'singleton') binding.inSingletonScope();
  else if (decorated && ownScope(type) === bindingScopeValues.Request) binding.inRequestScope();
  else binding.inTransientScope();
  if (key === undefined) binding.whenDefault();
  else binding.whenNamed(key as MetadataName);
  // A decorated class says with @preDestroy what it wants.
  if (dispose && !decorated && lifetime === 'singleton')
    binding.onDeactivation((instance) => dispose(instance) as void | Promise<void>);
  const identifier = binding.getIdentifier();
  return () => container.unbindAsync(identifier);
}

function optionsOf({ id, key, many, optional }: HostRequest): { serviceIdentifier: ServiceIdentifier } {
  return { serviceIdentifier: id, name: key, optional, ...(many && { isMultiple: true }) } as {
    serviceIdentifier: Identifier;
  };
}

/** A subclass, since that is how Inversify lets some parameters be named anew while all else is kept. */
function classFor(part: HostBinding): StandIn {
  const { class: type, needs } = part;
  const base = standInFor(part);
  // Inversify finds a base class through its prototype.
  base.prototype = Object.create(type!.prototype, { constructor: { value: base } });
  copyDecorators(type!, base, needs.length);
  const standIn = Object.defineProperty(class extends base {}, 'name', { value: type!.name });
  for (const [position, need] of needs.entries()) {
    if (!need) continue;
    const decorators =
      need === UNUSED
        ? [unmanaged()]
        : [
            inject(need.id),
            need.optional && optional(),
            need.key !== undefined && named(need.key as MetadataName),
          ];
    for (const decorator of decorators) if (decorator) decorator(standIn, undefined, position);
  }
  injectFromBase()(standIn);
  return standIn;
}
