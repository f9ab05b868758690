import { probe } from '../../../container/internal.js';
import { badArgument } from '../../../model/arguments.js';
import { ScanwireError, withHints } from '../../../model/errors.js';
import type { HostContainer } from './host-container.js';

/** What a container can lack. It is the `feature` of an `unsupported-by-container` error. */
export type Feature =
  | 'lifetime'
  | 'key'
  | 'list'
  | 'primary'
  | 'composite'
  | 'replace'
  | 'decorate'
  | 'dependency'
  | 'provider'
  | 'async-factory'
  | 'eager'
  | 'initializer'
  | 'scope-input'
  | 'input'
  | 'options'
  | 'decorated-class';

/** Reads "`what`, but `container` `lack`." */
export function unsupported(
  { name }: Pick<HostContainer, 'name'>,
  feature: Feature,
  [what, lack, hint]: readonly [what: string, lack: string, hint: string],
  facts: Readonly<Record<string, unknown>> = {},
): ScanwireError {
  const message = withHints(`${what}, but ${name} ${lack}.`, hint);
  return new ScanwireError('unsupported-by-container', message, { container: name, feature, ...facts });
}

/** Checks by shape, since the container may come from another copy of its package. */
export function requireMethod(call: string, wanted: string, method: string, given: unknown): void {
  if (!hasMethod(given, method)) throw badArgument(call, wanted, given);
}

export function hasMethod(given: unknown, method: string): boolean {
  return typeof probe(given, method) === 'function';
}

/** `served` completes "… needs ", as in "tsyringe 4.8 or later". */
export function unsupportedVersion(entry: string, name: string, served: string): ScanwireError {
  const message = withHints(
    `${entry} needs ${served}, and cannot serve the version that it was given.`,
    `"npm ls ${name}" shows which are installed. scanwire must resolve the same copy as the application.`,
  );
  return new ScanwireError('unsupported-version', message, { package: name });
}
