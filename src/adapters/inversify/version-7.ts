import * as inversify from 'inversify';
import type { BindToFluentSyntax, BindWhenOnFluentSyntax, Container, MetadataName } from 'inversify';
import type { Identifier } from '../shared/host/adapter.js';
import { claimPositions } from '../shared/host/claims.js';
import { RESOLVE } from '../shared/host/host-container.js';
import type { HostBinding, HostNeed, Unbinding, Resolve } from '../shared/host/host-container.js';
import { hasMethod } from '../shared/host/refusal.js';
import { hasInstance, standsAlone } from './common.js';
import type { VersionedCalls } from './common.js';
import { classFor, decoratedPositions, isDecorated, ownScope } from './decorators-7.js';

type Unbound = Parameters<Container['unbind']>[0];

/** The same for a binding in every container, and too slow to work out for each. */
interface Prepared {
  readonly bindTo: (to: BindToFluentSyntax<unknown>) => BindWhenOnFluentSyntax<unknown>;
  readonly needsResolver: boolean;
  readonly deactivate: ((instance: unknown) => void | Promise<void>) | undefined;
}

const prepared = new WeakMap<HostBinding, Prepared>();

/** Inversify 7 and 8. */
export function version7(container: Container): VersionedCalls {
  const isEarly = isEarly7(container);
  return {
    has: (id) => container.isBound(id),
    hasKeyed: (id, key) => container.isBound(id, { name: key as MetadataName }),
    evictionOf: (id) => ({
      isImmediate: () => !container.isCurrentBound(id) || canUnbindNow(container, id),
      run: (sync) => container.isCurrentBound(id) && unbind(container, id, sync),
    }),
    defaultScope: () => defaultScopeOf(container),
    traitsOf(type) {
      const scope = ownScope(type);
      return scope ? { lifetime: scope === 'Singleton' ? 'singleton' : 'transient' } : {};
    },
    claim: (constructor) =>
      isDecorated(constructor.type)
        ? claimPositions(constructor, decoratedPositions(constructor.type, constructor.parameters.length))
        : constructor.parameters,
    bind: (binding, onCreated) => bind(container, isEarly, binding, onCreated),
  };
}

/** 8 has `unbind` and `unbindAsync` where 7 has `unbindSync` and `unbind`. */
function unbindCall(container: Container, sync: boolean): string {
  if (hasMethod(container, 'unbindAsync')) return sync ? 'unbind' : 'unbindAsync';
  return sync ? 'unbindSync' : 'unbind';
}

function unbind(container: Container, id: Unbound, sync: boolean): unknown {
  return container[unbindCall(container, sync) as 'unbind'](id);
}

/** The first releases of 7 unbind only with a promise, and only all that an identifier holds. */
function isEarly7(container: Container): boolean {
  return !hasMethod(container, unbindCall(container, true));
}

function canUnbindNow(container: Container, id: Identifier): boolean {
  if (isEarly7(container) || !canStopDeactivation()) return false;
  container.snapshot();
  const isResolved = hasInstance(container, id, () => unbind(container, id, true));
  container.restore();
  return !isResolved;
}

/** In 7 and 8.0 a binding's own handler runs before the container's, so `hasInstance` would deactivate. */
function canStopDeactivation(): boolean {
  const scratch = new inversify.Container();
  let isDeactivated = false;
  scratch
    .bind('probe')
    .toConstantValue(0)
    .onDeactivation(() => void (isDeactivated = true));
  scratch.get('probe');
  return hasInstance(scratch, 'probe', () => unbind(scratch, 'probe', true)) && !isDeactivated;
}

/** A container does not tell its default scope, so a binding that names none is tried. */
function defaultScopeOf(container: Container): string | undefined {
  const [probe, twice] = [Symbol('probe'), Symbol('probe')];
  let made = 0;
  container.bind(probe).toDynamicValue(() => ++made);
  container
    .bind(twice)
    .toResolvedValue((one: unknown, other: unknown) => one === other, [probe, probe])
    .inTransientScope();
  const scope = container.get(twice) ? (container.get(probe) === 1 ? 'Singleton' : 'Request') : undefined;
  for (const id of [twice, probe]) void unbind(container, id, !isEarly7(container));
  return scope;
}

function bind(
  container: Container,
  isEarly: boolean,
  binding: HostBinding,
  onCreated: () => void,
): Unbinding {
  const { id, key, lifetime } = binding;
  let facts = prepared.get(binding);
  if (!facts) prepared.set(binding, (facts = prepare(binding)));
  const { bindTo, needsResolver, deactivate } = facts;
  if (needsResolver && !container.isCurrentBound(RESOLVE)) bindResolver(container);

  let isActive = false;
  const add = (to: BindToFluentSyntax<unknown>): BindWhenOnFluentSyntax<unknown> => {
    const bound = bindTo(to);
    if (binding.yields) {
      const isBound = (): boolean => container.isBound(id, { name: key as MetadataName });
      bound.when(({ name, tags }) => name === key && tags.size === 0 && standsAlone(isBound));
    } else if (key === undefined) bound.whenDefault();
    else bound.whenNamed(key as MetadataName);
    if (deactivate) bound.onDeactivation(deactivate);
    if (lifetime === 'singleton') {
      bound.onActivation((_, instance) => {
        isActive = true;
        onCreated();
        return instance;
      });
    }
    return bound;
  };
  if (isEarly) {
    const module = new inversify.ContainerModule(({ bind }) => void add(bind(id)));
    void container.load(module);
    return { isImmediate: () => false, run: () => container.unload(module) };
  }
  const bound = add(container.bind(id));
  return { isImmediate: () => !isActive, run: (sync) => unbind(container, bound.getIdentifier(), sync) };
}

function prepare(binding: HostBinding): Prepared {
  const { class: type, lifetime, needs, statedDisposal } = binding;
  const decorated = type && isDecorated(type) ? classFor(binding) : undefined;
  const scope =
    lifetime === 'singleton'
      ? 'inSingletonScope'
      : binding.perRequest || (decorated && ownScope(type!) === 'Request')
        ? 'inRequestScope'
        : 'inTransientScope';
  const build = (...values: unknown[]): unknown => binding.build(values);
  const options = decorated ? [] : needs.map((need) => optionsOf(need!));
  // A decorated class says with @preDestroy what it wants.
  const isDisposed = lifetime === 'singleton' && (!decorated || statedDisposal);
  return {
    bindTo: (to) => (decorated ? to.to(decorated) : to.toResolvedValue(build, options))[scope](),
    needsResolver: needs.some((need) => need?.id === RESOLVE),
    deactivate: isDisposed ? (binding.dispose as Prepared['deactivate']) : undefined,
  };
}

function optionsOf({ id, key, many, optional }: HostNeed): { serviceIdentifier: Identifier } {
  const options = { serviceIdentifier: id, name: key, optional, ...(many && { isMultiple: true }) };
  return options;
}

function bindResolver(container: Container): void {
  container
    .bind<Resolve>(RESOLVE)
    .toDynamicValue((context) => ({ id, key, many, optional }) => {
      const constraints = { name: key as MetadataName, optional };
      return many ? context.getAll(id, constraints) : context.get(id, constraints);
    })
    .inTransientScope();
}
