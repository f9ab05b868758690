import { Dependencies, Inject, Optional, Scope } from '@nestjs/common';
import type { ClassProvider, InjectionToken, Provider, ScopeOptions, Type } from '@nestjs/common';
import {
  CONTROLLER_WATERMARK,
  INJECTABLE_WATERMARK,
  OPTIONAL_DEPS_METADATA,
  SCOPE_OPTIONS_METADATA,
  SELF_DECLARED_DEPS_METADATA,
} from '@nestjs/common/constants.js';
import type { Parameter } from '../../model/dependency.js';
import { LIFETIMES } from '../../model/registration.js';
import type { Lifetime } from '../../model/registration.js';
import type { Class } from '../../model/service.js';
import { claimOf, claimPositions, constructorOwner } from '../shared/host/claims.js';
import { standInFor } from '../shared/host/stand-in.js';
import type { Constructor, HostBinding, Traits } from '../shared/host/host-container.js';

export const SCOPES = {
  singleton: Scope.DEFAULT,
  scoped: Scope.REQUEST,
  transient: Scope.TRANSIENT,
} as const;

/** What guards, interceptors, pipes, filters and middleware have. Nest builds those wherever their class is named. */
const ENHANCER_METHODS = ['canActivate', 'intercept', 'transform', 'catch', 'use'];

export function isController(type: Class): boolean {
  return Reflect.hasMetadata(CONTROLLER_WATERMARK, type);
}

export function isInjectable(type: Class): boolean {
  return Reflect.hasMetadata(INJECTABLE_WATERMARK, type);
}

/** A Nest class that takes something request-scoped becomes request-scoped itself. */
export function traitsOf(type: Class): Traits {
  const { scope } = (Reflect.getMetadata(SCOPE_OPTIONS_METADATA, type) ?? {}) as ScopeOptions;
  const external = isController(type);
  return {
    lifetime: lifetimeOf(scope) ?? (external ? 'singleton' : undefined),
    external,
    builtTwice: !external && ENHANCER_METHODS.some((name) => name in type.prototype),
    ownScopeRule: external || isInjectable(type),
  };
}

/** One that is imported, and so cannot be seen, counts as a singleton. */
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

export function claim(constructor: Constructor): Parameter[] {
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
export function classFor(part: HostBinding): Type {
  const standIn = standInFor(part);
  const [tokens, optional] = [injectedTokens(part.class!), optionalPositions(part.class!)];
  // Own metadata hides what the stand-in would inherit from the class.
  Dependencies()(standIn);
  Reflect.defineMetadata(SELF_DECLARED_DEPS_METADATA, [], standIn);
  for (const [position, need] of part.needs.entries()) {
    Inject((need?.id ?? tokens.get(position)) as InjectionToken)(standIn, undefined, position);
    if (need ? need.optional : optional.includes(position)) Optional()(standIn, undefined, position);
  }
  return standIn;
}
