import { declarationOf, nameOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import type { PlannedRequest } from './requests.js';

/** What to do about a parameter that goes round the decorator of `service`, or else gets one that lacks members. */
export function bypassHints(
  request: PlannedRequest,
  contents: CollectionState,
  service?: TypeRef,
  isClass?: unknown,
): string[] {
  const orWrap = isClass ? ', or wrap the class under all its services with decoratedBy()' : '';
  return [
    service
      ? `Take ${nameOf(service)} instead${orWrap}.`
      : 'Forward them, or take an interface that both implement.',
    ...statementOf(request, contents),
  ];
}

/** The call that makes the request deliberate, and changes nothing else. */
function statementOf(
  { type, key, consumer, parameter }: PlannedRequest,
  { types }: CollectionState,
): string[] {
  const isValue = typeof types.identify(type) === 'function' || !declarationOf(type);
  const service = isValue ? type.name : `contract("${type.name}")`;
  const meant = 'If that is meant, say so:';
  if (!consumer!.class) return [`${meant} name ${service} in the option inject of the factory.`];
  const wanted = key === undefined ? service : `keyed(${service}, …)`;
  const args = `{ ${parameter!.name}: use(${wanted}) }`;
  return [
    `${meant} withArguments(${consumer!.name}, ${args}).`,
    `With an adapter, put withArguments(${args}) on a first rule for ${consumer!.name} alone.`,
  ];
}
