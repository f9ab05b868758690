import { Dependencies, Inject, Optional, Scope } from '@nestjs/common';
import type { ClassProvider, InjectionToken, Provider, ScopeOptions, Type } from '@nestjs/common';
import {
  CONTROLLER_WATERMARK,
  INJECTABLE_WATERMARK,
  OPTIONAL_DEPS_METADATA,
  PROPERTY_DEPS_METADATA,
  SCOPE_OPTIONS_METADATA,
  SELF_DECLARED_DEPS_METADATA,
} from '@nestjs/common/constants.js';
import type { Parameter } from '../../model/dependency.js';
import { lineage } from '../../model/lineage.js';
import { MARKS_KEY } from '../../model/mark-store.js';
import { LIFETIMES } from '../../model/registration.js';
import type { Lifetime } from '../../model/registration.js';
import type { Class } from '../../model/service.js';
import { claimOf, claimPositions, constructorOwner } from '../shared/host/claims.js';
import { standInFor } from '../shared/host/stand-in.js';
import type { OfferedClass, HostBinding, ClassTraits } from '../shared/host/host-container.js';

export const SCOPES = {
  singleton: Scope.DEFAULT,
  scoped: Scope.REQUEST,
  transient: Scope.TRANSIENT,
} as const;

/** What guards, interceptors, pipes, filters and middleware have. Nest builds those wherever their class is named. */
const ENHANCER_METHODS = ['canActivate', 'intercept', 'transform', 'catch', 'use'];

const STARTUP_HOOKS = ['onModuleInit', 'onApplicationBootstrap'];
export const SHUTDOWN_HOOKS = ['onModuleDestroy', 'beforeApplicationShutdown', 'onApplicationShutdown'];

/** What the compiler, scanwire's marks and Nest's parameter decorators write. No package discovers a class by these. */
const NEUTRAL_METADATA = [
  'design:type',
  'design:paramtypes',
  'design:returntype',
  MARKS_KEY,
  OPTIONAL_DEPS_METADATA,
  PROPERTY_DEPS_METADATA,
  SELF_DECLARED_DEPS_METADATA,
];

export function isController(type: Class): boolean {
  return Reflect.hasMetadata(CONTROLLER_WATERMARK, type);
}

export function isInjectable(type: Class): boolean {
  return Reflect.hasMetadata(INJECTABLE_WATERMARK, type);
}

export function hasHook(type: Class): boolean {
  return [...STARTUP_HOOKS, ...SHUTDOWN_HOOKS].some((name) => name in type.prototype);
}

/**
 * Nest's packages find their classes by the metadata that decorators such as `@CommandHandler()`, `@Resolver()`
 * and `@Cron()` put on a class or a method. They look only at providers of the default scope.
 */
function isDiscoverable(type: Class): boolean {
  const holders = lineage(type).flatMap((each) => {
    const members = Object.entries(Object.getOwnPropertyDescriptors(each.prototype));
    return [
      Reflect.getOwnMetadataKeys(each.prototype as object),
      ...members.map(([name]) => Reflect.getOwnMetadataKeys(each.prototype as object, name)),
      // The class itself is among these, as "constructor".
      ...members.map(([, { value }]) =>
        typeof value === 'function' ? Reflect.getOwnMetadataKeys(value) : [],
      ),
    ];
  });
  return holders.flat().some((key) => !NEUTRAL_METADATA.includes(key));
}

/** A class that is a provider only so that a package finds it, as one with nothing but `@EventsHandler()` is. */
export function isOnlyDiscovered(type: Class): boolean {
  const isMarked = Reflect.getMetadataKeys(type).some((key) => !NEUTRAL_METADATA.includes(key));
  return isMarked && !isInjectable(type) && !hasHook(type);
}

export function traitsOf(type: Class): ClassTraits {
  const { scope } = (Reflect.getMetadata(SCOPE_OPTIONS_METADATA, type) ?? {}) as ScopeOptions;
  const external = isController(type);
  const isForNest = external || hasHook(type) || isDiscoverable(type);
  return {
    lifetime: lifetimeOf(scope) ?? (external ? 'singleton' : undefined),
    defaultLifetime: isForNest ? 'singleton' : undefined,
    external,
    builtTwice: !external && ENHANCER_METHODS.some((name) => name in type.prototype),
    // A Nest class that takes something request-scoped becomes request-scoped itself.
    ownScopeRule: isForNest,
  };
}

/** An imported provider cannot be seen, and counts as a singleton. */
export function lifetimeOfProvider(provider: Provider | undefined): Lifetime {
  const full = typeof provider === 'function' ? { useClass: provider } : provider;
  const { scope, useClass } = (full ?? {}) as Partial<ClassProvider>;
  return lifetimeOf(scope) ?? (useClass && traitsOf(useClass).lifetime) ?? 'singleton';
}

function lifetimeOf(scope: Scope | undefined): Lifetime | undefined {
  return LIFETIMES.find((lifetime) => SCOPES[lifetime] === scope);
}

/** The tokens that `@Inject()` gave, by position. */
function injectedTokens(type: Class): Map<number, unknown> {
  const notes = Reflect.getMetadata(SELF_DECLARED_DEPS_METADATA, type) as
    { index: number; param: unknown }[] | undefined;
  // Nest would also apply a base class's to a subclass with a constructor of its own.
  const isOwn = Reflect.hasOwnMetadata(SELF_DECLARED_DEPS_METADATA, constructorOwner(type));
  return new Map((isOwn ? notes! : []).flatMap(({ index, param }) => (param ? [[index, param]] : [])));
}

function optionalPositions(type: Class): number[] {
  return (
    (Reflect.getOwnMetadata(OPTIONAL_DEPS_METADATA, constructorOwner(type)) as number[] | undefined) ?? []
  );
}

export function claim(constructor: OfferedClass): Parameter[] {
  const optional = optionalPositions(constructor.type);
  return claimPositions(constructor, [...injectedTokens(constructor.type).keys()]).map(
    (parameter, position) => {
      const { dependency } = parameter;
      const isSettled = claimOf(dependency) ?? dependency.kind === 'optional';
      return isSettled || !optional.includes(position)
        ? parameter
        : { ...parameter, dependency: { kind: 'optional', of: dependency } };
    },
  );
}

/** A class provider, since Nest looks to a provider's class for property injection, enhancers and discovery. */
export function classFor(binding: HostBinding): Type {
  const standIn = standInFor(binding.class!, binding.build);
  const [tokens, optional] = [injectedTokens(binding.class!), optionalPositions(binding.class!)];
  // Own metadata hides what the stand-in would inherit from the class.
  Dependencies()(standIn);
  Reflect.defineMetadata(SELF_DECLARED_DEPS_METADATA, [], standIn);
  for (const [position, need] of binding.needs.entries()) {
    Inject((need?.id ?? tokens.get(position)) as InjectionToken)(standIn, undefined, position);
    if (need ? need.optional : optional.includes(position)) Optional()(standIn, undefined, position);
  }
  return standIn;
}
