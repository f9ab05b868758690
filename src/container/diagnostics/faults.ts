import { placeOf } from '../../model/declaration.js';
import type { Parameter } from '../../model/dependency.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { nameOf } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { serviceLabel } from '../collection/labels.js';
import { DEEPEST_CHAIN } from '../plan/plan-node.js';
import type { PlanNode } from '../plan/plan-node.js';
import { pathLabel, pathNames } from './labels.js';

/** The isolated plugin that has caused a fault, and the line that says so. */
export interface PluginCause {
  readonly plugin: string;
  readonly hint: string;
}

/** An error about the last node of `path`, with the facts that all such errors share. */
export function pathError(
  code: string,
  path: readonly PlanNode[],
  lines: Parameters<typeof withHints>,
  facts?: object,
): ScanwireError {
  const node = path.at(-1);
  const common = { service: node?.service, class: node?.class, path: pathNames(path) };
  return new ScanwireError(code, withHints(...lines), { ...common, ...facts });
}

/** Like `pathError`, and says how the node is reached and registered. */
export function wiringError(
  code: string,
  path: readonly PlanNode[],
  headline: string,
  hints: readonly (string | false | undefined)[],
  facts?: object,
): ScanwireError {
  const { name, registration, decoration, lifetime } = path.at(-1) ?? {};
  const role = decoration ? 'decorates' : 'is registered as';
  const how =
    registration && `${name} ${role} ${serviceLabel(registration.service, registration.key)} (${lifetime}).`;
  return pathError(code, path, [headline, neededThrough(path), ...hints, how], {
    service: registration?.service,
    lifetime,
    registration,
    ...facts,
  });
}

function neededThrough(path: readonly PlanNode[]): string | false {
  return pathNames(path).length > 1 && `Needed through: ${pathLabel(path)}`;
}

/** `parameter "orders", features/order-service.ts:7`, and the same as facts. */
export function parameterPlace(
  node: PlanNode,
  parameter: Parameter,
  types: TypeTable,
): [text: string, facts: Record<string, unknown>] {
  const { file, line } = parameter.file
    ? parameter
    : ((node.class && types.describe(node.class)) ?? parameter);
  const name = parameter.name ? `"${parameter.name}"` : node.parameters.indexOf(parameter) + 1;
  const text = [`${'set' in parameter ? 'field' : 'parameter'} ${name}`, placeOf({ file, line })];
  return [text.filter(Boolean).join(', '), { parameter: parameter.name, file, line }];
}

export function tooDeep(path: readonly PlanNode[]): ScanwireError {
  const limit = DEEPEST_CHAIN;
  const headline = `The chain of dependencies through ${path.at(-1)!.name} is longer than the limit of ${limit}.`;
  return wiringError('limit-exceeded', path, headline, ['Take one link as Lazy<T> or () => T.'], { limit });
}

/** `path` runs from what was asked for to the service that comes round again. */
export function cycleError(path: readonly PlanNode[], atRunTime: boolean): ScanwireError {
  const { service, kind } = path.at(-1)!;
  return pathError('cycle', path, [
    `${path.at(-1)!.name} depends on itself: ${pathLabel(path)}`,
    atRunTime
      ? 'A factory or constructor on this path asks for a service that is still being created.'
      : 'Break the cycle by taking one of these as Lazy<T> or () => T.',
    atRunTime &&
      typeof service === 'function' &&
      kind === 'factory' &&
      'A factory for a scanned class serves its interfaces too. In place of an alias, scan it with asSelfWithInterfaces().',
  ]);
}

/** From a node down to the scoped service that it reaches. */
export function chainToScoped(from: PlanNode): PlanNode[] {
  const chain = [from];
  for (let node = from; node.scopedThrough !== node;) chain.push((node = node.scopedThrough!));
  return chain;
}

export function captive(path: readonly PlanNode[], through: PlanNode, cause?: PluginCause): ScanwireError {
  const holder = path.at(-1)!;
  const chain = [holder, ...chainToScoped(through)];
  const scoped = chain.at(-1)!;
  const headline = `${holder.name} is a singleton, but needs ${nameOf(scoped.service)}, which is scoped: ${pathLabel(chain)}`;
  const hints = [
    cause?.hint,
    `It would keep one scope's instance for good. Make ${holder.name} scoped, or have it take the ServiceProvider and create scopes.`,
  ];
  return wiringError('captive-dependency', path, headline, hints, {
    plugin: cause?.plugin,
    scoped: scoped.service,
    path: pathNames(chain),
  });
}

export function scopedFromRoot(node: PlanNode): ScanwireError {
  const chain = chainToScoped(node);
  const { service } = node;
  const scoped = chain.at(-1)!.service;
  const way = neededThrough(chain);
  const subject = way ? `${nameOf(service)} needs ${nameOf(scoped)}, which` : nameOf(scoped);
  const headline = `${subject} is scoped, so it cannot be resolved from the root provider.`;
  return pathError('scoped-from-root', chain, [headline, way, 'Resolve it from provider.createScope().'], {
    service,
    class: node.class,
    scoped,
  });
}

export function notReady(path: readonly PlanNode[]): ScanwireError {
  const node = path.at(-1)!;
  const hint = `Use getAsync()${node.lifetime === 'singleton' ? ', or build the provider with buildAsync()' : ''}.`;
  return wiringError(
    'async-service',
    path,
    `${nameOf(node.service)} is created asynchronously and is not ready.`,
    [hint],
  );
}

/** For an eager singleton that `build()` cannot wait for. */
export function eagerMustWait({ name, service, class: type }: PlanNode, hint: string): ScanwireError {
  const message = withHints(`${name} is eager, but is created asynchronously.`, hint);
  return new ScanwireError('async-service', message, { service, class: type });
}

export function emptyService(path: readonly PlanNode[]): ScanwireError {
  const node = path.at(-1)!;
  const service = nameOf(node.service);
  return node.kind === 'input'
    ? wiringError('missing-scope-input', path, `This scope was given no ${service}.`, [
        `Call scope.provide(${service}, value) first.`,
      ])
    : wiringError(
        'empty-factory',
        path,
        `The ${node.decoration ? 'decorator' : 'factory'} of ${service} returned nothing.`,
        ['Return a value, or ask with tryGet() or an optional parameter.'],
      );
}
