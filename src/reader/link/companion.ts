import { isReference } from '../syntax/facts.js';
import type { Reference } from '../syntax/facts.js';
import type { Entity, NameScope } from './graph.js';
import { lookUpName } from './lookup.js';
import type { Meaning } from './lookup.js';

export function isScanwire(specifier: string | undefined): boolean {
  return specifier === 'scanwire' || specifier?.startsWith('scanwire/') === true;
}

/** Whether a name, as written in a scope, stands for one of scanwire's exports. */
export function namesScanwireExport(
  scope: NameScope,
  reference: Reference,
  meaning: Meaning,
  name: string,
): boolean {
  const found = lookUpName(scope, reference, meaning, true);
  return 'unread' in found && isScanwire(found.unread.specifier) && found.unread.path.at(-1) === name;
}

/** Whether an interface or alias shares its name with a constant that scanwire's `token()` made. */
export function hasCompanionToken({ binding: { value }, scope }: Entity): boolean {
  if (typeof value !== 'object') return false;
  if ('call' in value)
    return isReference(value.call) && namesScanwireExport(scope, value.call, 'value', 'token');
  return (
    'type' in value && isReference(value.type) && namesScanwireExport(scope, value.type, 'type', 'Token')
  );
}
