import type { ScanwireError } from '../../model/errors.js';
import { plainService } from '../../model/service.js';
import type { Service, TypeRef } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import { classLabel, implementationLabel, serviceLabel } from '../collection/labels.js';
import type { PlanFault, PlanNode, ServiceRequest } from '../plan/plan-node.js';
import { platformDiagnostics } from './platform-diagnostics.js';
import { parameterPlace, wiringError } from './faults.js';

/** What the message about a missing service needs of the collection's `isolation`. */
export interface LookupIsolation {
  pluginBehindMissing(type: TypeRef, contents: CollectionState): { readonly hint: string } | undefined;
}

function requestError(
  code: string,
  { type, key, consumer, parameter }: ServiceRequest,
  path: readonly PlanNode[],
  { types }: CollectionState,
  [trouble, ...hints]: readonly [string, ...(string | false | undefined)[]],
  more: object,
): ScanwireError {
  const facts = { service: plainService(type as Service), key, ...more };
  if (!consumer || !parameter)
    return wiringError(code, path, trouble[0]!.toUpperCase() + trouble.slice(1), hints, facts);
  const [place, where] = parameterPlace(consumer, parameter, types);
  const headline = `${consumer.name} needs ${serviceLabel(type, key)} (${place}),\nbut ${trouble}`;
  return wiringError(code, path, headline, hints, { ...facts, ...where });
}

export function missingService(
  request: ServiceRequest,
  path: readonly PlanNode[],
  contents: CollectionState,
  brief?: boolean,
): ScanwireError {
  const isolation = contents.isolation as LookupIsolation | undefined;
  const { hint, ...cause } = isolation?.pluginBehindMissing(request.type, contents) ?? {};
  const lines = [
    `nothing is registered as ${serviceLabel(request.type, request.key)}.`,
    hint,
    request.consumer && platformDiagnostics.dataClassHint?.(path, contents),
    ...(brief ? [] : platformDiagnostics.missingHints(request, contents)),
  ] as const;
  return requestError('missing-service', request, path, contents, lines, cause);
}

export function ambiguousService(
  { request, rivals }: PlanFault & { code: 'ambiguous-service' },
  path: readonly PlanNode[],
  contents: CollectionState,
): ScanwireError {
  const registrations = rivals.map((rival) => rival.registration);
  const plugins = registrations.map(({ plugin }) => plugin);
  const lines = [
    `${rivals.length} registrations compete for ${serviceLabel(request.type, request.key)}:`,
    ...registrations.map(
      (each, at) =>
        implementationLabel(each, contents.types) +
        (each.module ? `, from the module ${each.module.class.name}` : '') +
        (plugins[at] ? `, from the plugin ${plugins[at]}` : ''),
    ),
    registrations.every((each) => each.origin)
      ? 'Choose one with prefer(), a primary mark, or onDuplicate("replace") in a later scan. Or give them keys, or take a list.'
      : 'Give the module that should win a dependsOn that names the other. Or give them keys, or take a list.',
  ] as const;
  const facts = { candidates: registrations.map((each) => each.class), plugin: plugins.findLast(Boolean) };
  return requestError('ambiguous-service', request, path, contents, lines, facts);
}

export function ambiguousDecorator(
  { request, class: decorator, wrapped }: PlanFault & { code: 'ambiguous-decorator' },
  path: readonly PlanNode[],
  contents: CollectionState,
): ScanwireError {
  const lines = [
    `the decorator ${classLabel(decorator, contents.types)} wraps several objects, so there is no single ${serviceLabel(request.type, request.key)}. One is around each of:`,
    ...wrapped.map((each) => implementationLabel(each, contents.types)),
    'Ask for all of them as a list, or decorate only one.',
  ] as const;
  return requestError('ambiguous-service', request, path, contents, lines, {
    candidates: wrapped.map((each) => each.class),
  });
}
