import { InjectionMode, asFunction } from 'awilix';
import type { AwilixContainer } from 'awilix';
import { withoutOptional } from '../../model/dependency.js';
import type { Dependency, Parameter } from '../../model/dependency.js';
import type { Class } from '../../model/service.js';
import { NOTHING, claimed } from '../shared/host/claims.js';
import type { OfferedClass, Resolve } from '../shared/host/host-container.js';
import { inlineOptions } from './names.js';

/** Among requests, asks for the container or scope that is resolving. */
export const SCOPE: symbol = Symbol.for('scanwire.awilix.scope');

/** On a resolver, shows that a scan made it. */
export const SCANNED = '~scanwire';

/** The types that are taken for the whole cradle when nothing is registered as them. */
const CRADLE_TYPE = /(Cradle|Deps|Dependencies)$/;

function scopeOf(resolve: Resolve): AwilixContainer {
  return resolve({ id: SCOPE }) as AwilixContainer;
}

function isByHand(scope: AwilixContainer, name: string): boolean {
  const resolver = scope.getRegistration(name);
  return resolver !== null && !(SCANNED in resolver);
}

/** Keeps a class that was written for awilix working: where awilix would inject by name, a name still counts. */
export function claimNames(
  container: AwilixContainer,
  { type, parameters, inner }: OfferedClass,
): readonly Parameter[] {
  const byName = (parameter: Parameter): Parameter =>
    !parameter.name || parameter.rest || withoutOptional(parameter.dependency) === inner
      ? parameter
      : { ...parameter, dependency: named(container, type, parameter) };
  const mode = inlineOptions(type)?.injectionMode ?? container.options.injectionMode;
  if (mode === InjectionMode.CLASSIC) return parameters.map(byName);

  const [first, ...rest] = parameters;
  if (!first || first.rest || rest.some(({ dependency }) => dependency.kind !== 'optional'))
    return parameters;
  const core = withoutOptional(first.dependency);
  if (core.kind === 'object') {
    // An options object with a default is no cradle, unless it names something that is registered.
    const isOptions =
      core !== first.dependency && !core.properties.some(({ name }) => isByHand(container, name));
    return isOptions
      ? parameters
      : [{ ...first, dependency: { ...core, properties: core.properties.map(byName) } }, ...rest];
  }
  if (core === inner || !takesCradle(type, core)) return parameters;
  const supply = (resolve: Resolve, byType: () => unknown): unknown =>
    byType() ??
    scopeOf(resolve).build(
      asFunction((cradle) => cradle, {
        injectionMode: InjectionMode.PROXY,
        injector: inlineOptions(type)?.injector,
      }),
    );
  return [{ ...first, dependency: claimed({ supply }, ifRegistered(core)) }, ...rest];
}

function takesCradle(type: Class, dependency: Dependency): boolean {
  if (dependency.kind === 'unknown') return dependency.cause !== 'primitive';
  return (
    dependency.kind === 'one' && (CRADLE_TYPE.test(dependency.type.name) || Boolean(inlineOptions(type)))
  );
}

function ifRegistered(dependency: Dependency): Dependency {
  if (withoutOptional(dependency).kind === 'unknown') return NOTHING;
  return dependency.kind === 'one' ? { kind: 'optional', of: dependency } : dependency;
}

/** The class's own injector, then the name if it was registered by hand, then the type, then the name. */
function named(container: AwilixContainer, type: Class, { name, dependency }: Parameter): Dependency {
  const injector = inlineOptions(type)?.injector;
  const supply = (resolve: Resolve, byType: () => unknown): unknown => {
    const scope = scopeOf(resolve);
    const locals = injector?.(scope) as Record<string, unknown> | undefined;
    if (locals && name in locals) return locals[name];
    const found = isByHand(scope, name) ? undefined : byType();
    const mayLack = dependency.kind === 'optional' && !scope.hasRegistration(name);
    return found ?? (mayLack ? found : scope.resolve(name));
  };
  return claimed({ supply }, isByHand(container, name) ? NOTHING : ifRegistered(dependency));
}
