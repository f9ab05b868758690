import * as inversify from 'inversify';
import type { Identifier } from '../shared/host/adapter.js';
import { claimPositions } from '../shared/host/claims.js';
import { RESOLVE } from '../shared/host/host-container.js';
import type { Address, HostBinding, Unbinding, Resolve } from '../shared/host/host-container.js';
import type { StandIn } from '../shared/host/stand-in.js';
import { hasInstance, standsAlone } from './common.js';
import type { VersionedCalls } from './common.js';
import { boxFor, classFor, decoratedPositions, isDecorated, metadataKeys } from './decorators-6.js';

// What is used of Inversify 6, whose own types cannot be installed beside those of 8.

interface Container6 {
  readonly options: { readonly defaultScope?: string };
  bind(id: Identifier): BindTo;
  load(module: object): void;
  unload(module: object): void;
  unloadAsync(module: object): Promise<void>;
  unbind(id: Identifier): void;
  unbindAsync(id: Identifier): Promise<void>;
  onDeactivation(id: Identifier, handler: () => void): void;
  isCurrentBound(id: Identifier): boolean;
  isBoundTagged(id: Identifier, tag: string, value: unknown): boolean;
  get(id: Identifier): unknown;
  getTagged(id: Identifier, tag: string, value: unknown): unknown;
  getAllTagged(id: Identifier, tag: string, value: unknown): unknown[];
}

interface BindTo {
  to(type: StandIn): Bound;
  toDynamicValue(make: (context: { container: Container6 }) => unknown): Bound;
}

interface Bound {
  inSingletonScope(): unknown;
  inRequestScope(): unknown;
  inTransientScope(): unknown;
  when(constraint: (request: { target: Target6 }) => boolean): unknown;
  onActivation(handler: (context: unknown, instance: unknown) => unknown): unknown;
  onDeactivation(handler: (instance: unknown) => unknown): unknown;
}

interface Target6 {
  isNamed(): boolean;
  isTagged(): boolean;
  matchesNamedTag(name: unknown): boolean;
}

const standIns = new WeakMap<HostBinding, { type: StandIn; isBox: boolean }>();

/** Inversify 6. */
export function version6(container: Container6): VersionedCalls {
  return {
    has: (id) => isBound(container, { id }),
    hasKeyed: (id, key) => isBound(container, { id, key }),
    evictionOf: (id) => ({
      isImmediate: () => !container.isCurrentBound(id) || canUnbindNow(container, id),
      run: (sync) =>
        container.isCurrentBound(id) && (sync ? container.unbind(id) : container.unbindAsync(id)),
    }),
    defaultScope: () =>
      container.options.defaultScope === 'Transient' ? undefined : container.options.defaultScope,
    claim: (constructor) =>
      isDecorated(constructor.type)
        ? claimPositions(constructor, decoratedPositions(constructor.type))
        : constructor.parameters,
    bind: (binding, onCreated) => bind(container, binding, onCreated),
  };
}

/** `isBound` and `getAll` ignore names. A request that is tagged only as optional is the unnamed one. */
function tagOf({ key }: Address): [tag: string, value: unknown] {
  const { NAMED_TAG, OPTIONAL_TAG } = metadataKeys();
  return key === undefined ? [OPTIONAL_TAG, true] : [NAMED_TAG, key];
}

function isBound(container: Container6, address: Address): boolean {
  try {
    return container.isBoundTagged(address.id, ...tagOf(address));
  } catch {
    // A constraint that looks at the request's parent finds none here. Such a binding does not serve everyone.
    return false;
  }
}

/** Tried on a copy of the bindings, since a snapshot would make them forget their modules. */
function canUnbindNow(container: Container6, id: Identifier): boolean {
  const { merge } = inversify.Container as unknown as { merge(...containers: object[]): Container6 };
  const copy = merge(container, new inversify.Container());
  return !hasInstance(copy, id, () => copy.unbind(id));
}

function bind(container: Container6, binding: HostBinding, onCreated: () => void): Unbinding {
  const { class: type, dispose, id, key, needs } = binding;
  if (needs.some((need) => need?.id === RESOLVE) && !container.isCurrentBound(RESOLVE))
    container
      .bind(RESOLVE)
      .toDynamicValue((context) => resolverOf(context.container))
      .inTransientScope();
  if (!standIns.has(binding)) {
    const isBox = !type || !isDecorated(type);
    standIns.set(binding, { type: isBox ? boxFor(binding) : classFor(binding), isBox });
  }
  const { type: standIn, isBox } = standIns.get(binding)!;
  // Each singleton binding that gives an instance would run its @preDestroy, so an alias keeps nothing.
  const isKept = binding.lifetime === 'singleton' && !binding.alias;
  let isActive = false;
  let removed: symbol | undefined;
  const add = (bindTo: (id: Identifier) => BindTo): void => {
    const bound = bindTo(id).to(standIn);
    if (isKept) bound.inSingletonScope();
    else if (binding.perRequest) bound.inRequestScope();
    else bound.inTransientScope();
    bound.when(
      ({ target }) =>
        (key === undefined ? !target.isNamed() && !target.isTagged() : target.matchesNamedTag(key)) &&
        !(removed && container.isCurrentBound(removed)) &&
        (!binding.yields || standsAlone(() => isBound(container, binding))),
    );
    bound.onActivation((_, made) => {
      isActive = isKept;
      onCreated();
      return isBox ? (made as { value: unknown }).value : made;
    });
    // A decorated class says with @preDestroy what it wants.
    if (dispose && isKept && (isBox || binding.statedDisposal)) bound.onDeactivation(dispose);
  };
  // A module is the only way to remove one binding of several.
  const module = new inversify.ContainerModule(add as never);
  container.load(module);
  return {
    isImmediate: () => !isActive,
    run(sync) {
      // After restore() a binding has forgotten its module, and stays. This note, which snapshots cover, turns it off.
      const turnOff = (): unknown =>
        container.bind((removed ??= Symbol('removed'))).toDynamicValue(() => true);
      if (!sync) return container.unloadAsync(module).then(turnOff);
      container.unload(module);
      return turnOff();
    },
  };
}

function resolverOf(container: Container6): Resolve {
  return (request) => {
    const { id, key, many, optional } = request;
    if (optional && !isBound(container, request)) return many ? [] : undefined;
    if (many) return container.getAllTagged(id, ...tagOf(request));
    return key === undefined ? container.get(id) : container.getTagged(id, ...tagOf(request));
  };
}
