import * as inversify from 'inversify';
import { ScanwireError, withHints } from '../../model/errors.js';
import type { Class } from '../../model/service.js';
import type { Identifier } from '../shared/host/adapter.js';
import type { HostContainer, HostNeed } from '../shared/host/host-container.js';
import type { StandIn } from '../shared/host/stand-in.js';

/** What differs between Inversify 6 and its successors. */
export type VersionedCalls = Pick<
  HostContainer,
  'has' | 'hasKeyed' | 'evictionOf' | 'defaultScope' | 'traitsOf' | 'claim' | 'bind'
>;

/** An export that only some versions have. A bundler would reject an import of it where it is missing. */
export function versionedExport<T>(name: string): T {
  return Reflect.get(inversify, name) as T;
}

/** Decorates a stand-in's parameter, so that it gets what is needed there. */
export function injectAt(standIn: StandIn, position: number, { id, key, many, optional }: HostNeed): void {
  (many ? inversify.multiInject : inversify.inject)(id)(standIn, undefined, position);
  if (optional) inversify.optional()(standIn, undefined, position);
  if (key !== undefined) inversify.named(key as string)(standIn, undefined, position);
}

let askingForOthers = false;

/** Whether a binding that yields has no rival. Its constraint calls this, so while `isBound` runs such bindings do not match. */
export function standsAlone(isBound: () => boolean): boolean {
  if (askingForOthers) return false;
  askingForOthers = true;
  try {
    return !isBound();
  } finally {
    askingForOthers = false;
  }
}

/**
 * Whether a synchronous `unbind` would have an instance to deactivate, which could turn out to be async halfway.
 * Inversify has no call that tells, so a handler stops the attempt before the binding's own handlers run.
 */
export function hasInstance(
  container: { onDeactivation(id: Identifier, handler: () => void): void },
  id: Identifier,
  unbind: () => void,
): boolean {
  let trying = true;
  container.onDeactivation(id, () => {
    if (trying) throw new Error('There is an instance.');
  });
  try {
    unbind();
    return false;
  } catch {
    return true;
  } finally {
    trying = false;
  }
}

export function invalidDecorators(type: Class, reason: string, cause?: unknown): ScanwireError {
  const message = withHints(`Inversify rejects the decorators of ${type.name}:`, reason);
  return new ScanwireError('invalid-decorators', message, { class: type, cause });
}
