import { fits, isAssignable } from '../../model/assignability.js';
import { labelOf } from '../../model/declaration.js';
import { show } from '../../model/errors.js';
import { declarationOf, declared, isContract, nameOf, plainService } from '../../model/service.js';
import type { Service, TypeRef } from '../../model/service.js';
import type { Skip } from '../../model/target.js';
import { looksLikeDecorator } from '../../model/wrapping.js';
import type { Contents } from '../collection/contents.js';
import { parameterPlace, wiringError } from './faults.js';
import { classLabel, implementationLabel, serviceLabel } from '../collection/labels.js';
import type { PlanNode, Request } from '../plan/plan-node.js';
import { pluginOfRegistration } from '../collection/plugins.js';
import { dataClassHint } from './data-classes.js';
import {
  MEND_IMPORT,
  declarationBehind,
  declarationHint,
  isOnlyTrusted,
  trustReason,
  typeLabel,
} from './declarations.js';
import { pluginBehindMissing } from './plugin-causes.js';
import type { Fault } from './faults.js';
import type { Match } from '../collection/registration-index.js';

export type { Request };

const MOST_HINTS = 3;

function requestError(
  code: string,
  request: Request,
  contents: Contents,
  trouble: string,
  hints: (path: readonly PlanNode[], brief?: boolean) => (string | false | undefined)[],
  more = {},
): Fault {
  return (path, brief) => {
    const told = hints(path, brief);
    const { type, key, consumer, parameter } = request;
    const facts = { service: plainService(type as Service), key, ...more };
    if (!consumer || !parameter)
      return wiringError(code, path, trouble[0]!.toUpperCase() + trouble.slice(1), told, facts);
    const [place, where] = parameterPlace(consumer, parameter, contents.types);
    const headline = `${consumer.name} needs ${serviceLabel(type, key)} (${place}),\nbut ${trouble}`;
    return wiringError(code, path, headline, told, { ...facts, ...where });
  };
}

export function ambiguousService(request: Request, rivals: readonly Match[], contents: Contents): Fault {
  const registrations = rivals.map((rival) => rival.registration);
  const trouble = `one scan registered ${rivals.length} classes as ${serviceLabel(request.type, request.key)}:`;
  const plugins = registrations.map(pluginOfRegistration);
  const hints = (): string[] => [
    ...registrations.map(
      (each, at) =>
        implementationLabel(each, contents.types) + (plugins[at] ? `, from the plugin ${plugins[at]}` : ''),
    ),
    'Choose one with prefer(), mark exactly one as primary, narrow the rule, give them keys, or ask for all of them as a list.',
  ];
  return requestError('ambiguous-service', request, contents, trouble, hints, {
    candidates: registrations.map((each) => each.class),
    plugin: plugins.findLast(Boolean),
  });
}

export function missingService(request: Request, contents: Contents): Fault {
  const trouble = `nothing is registered as ${serviceLabel(request.type, request.key)}.`;
  const { hint, ...cause } = pluginBehindMissing(request.type, contents) ?? {};
  const hints = (path: readonly PlanNode[], brief?: boolean): (string | false | undefined)[] => [
    hint,
    request.consumer && dataClassHint(path, contents),
    ...(brief ? [] : missingHints(request, contents)),
  ];
  return requestError('missing-service', request, contents, trouble, hints, cause);
}

/** What the collection holds, and what its scans skipped, that comes close to a missing service. */
export function missingHints(request: Request, contents: Contents): (string | false)[] {
  const { type, key } = request;
  const isUnheardOf =
    contents.scans.length > 0 && isContract(type) && !declarationBehind(type, contents.types);
  const declaration = declarationBehind(type, contents.types);
  const scanned = contents.scans.flatMap((scan) => scan.classes.map(({ description }) => description));
  const skipped = key === undefined ? skippedImplementers(type, contents) : [];
  return [
    ...otherRegistrations(request, contents),
    ...namesakes(type, contents),
    ...skipped,
    ...(key === undefined ? registeredOtherwise(type, contents) : []),
    isOnlyTrusted(declaration) && `${trustReason(declaration)}.\n${MEND_IMPORT}`,
    // A class without types may be the one that implements it.
    typeof type !== 'function' && declarationHint(scanned.filter((each) => each.compiled)),
    isUnheardOf &&
      skipped.length === 0 &&
      `No scanned class implements or takes a type named "${type.name}".`,
  ];
}

function some(items: readonly string[]): string {
  return items.length > 8 ? `${items.slice(0, 8).join(', ')} and ${items.length - 8} more` : items.join(', ');
}

function otherRegistrations({ type, key }: Request, { index }: Contents): (string | false)[] {
  const keys = index.keys(type).map(show);
  const members = index.family(type, key).map((each) => nameOf(each.service));
  return [
    keys.length > 0 && `It is registered with these keys: ${some(keys)}.`,
    key !== undefined && index.matches(type, undefined).length > 0 && 'It is registered without a key.',
    members.length > 0 && `Registered in its family: ${some([...new Set(members)])}.`,
  ];
}

function namesakes(type: TypeRef, { registrations, types }: Contents): string[] {
  const twin = registrations.find(
    ({ service }) => service.name === type.name && types.identify(service) !== types.identify(type),
  );
  if (!twin) return [];
  const { service } = twin;
  if (declarationOf(type)?.global)
    return [
      `No import names ${type.name} there, so it is the global one, and not ${typeLabel(service, types)}.`,
    ];
  if (typeof service !== 'function') {
    return [
      `Another type or token of that name is registered: ${typeLabel(service, types)}. Names alone never match.`,
    ];
  }
  return [
    `Another class of that name is registered: ${classLabel(service, types)}.\n` +
      'If both come from one source file, it was loaded twice, as from src and from dist.',
  ];
}

function skippedImplementers(type: TypeRef, { scans, types: known }: Contents): string[] {
  const told = new Map<unknown, string>();
  const all = scans.flatMap((scan) => scan.skips());
  // A contract may name a type that only skipped classes implement, and that the collection never learnt.
  const types = known.copy();
  if (isContract(type) && !declarationOf(known.bind(type))) {
    for (const { description } of all)
      for (const supertype of description.supertypes)
        if (supertype.name === type.name && !declarationOf(types.bind(type))) types.learn(supertype);
  }
  for (const skip of all) {
    if (told.size === MOST_HINTS) break;
    const { description, rule, reason } = skip;
    const itself = description.value ?? declared(description);
    const isItself = fits(type, itself, types);
    if (
      told.has(description) ||
      (!isItself && (description.abstract || skip.selfOnly || !implementsIt(skip) || isMereDecorator(skip)))
    )
      continue;
    const subject = `${labelOf(description)} ${isItself ? 'was found' : 'implements it'}`;
    told.set(description, `${subject}, but ${rule ? `rule ${rule}` : 'the scan'} skipped it:\n${reason}.`);
  }
  return [...told.values()];

  /** No rule would register it as the service, so how a filter treated it is beside the point. */
  function isMereDecorator({ description, code }: Skip): boolean {
    return looksLikeDecorator(description) && code !== 'decorator';
  }

  function implementsIt({ description }: Skip): boolean {
    return isAssignable(description.id ? declared(description) : description.value!, type, types);
  }
}

function registeredOtherwise(type: TypeRef, { registrations, types }: Contents): string[] {
  const implementers = registrations.filter(
    (each) => each.class && each.key === undefined && isAssignable(each.class, type, types),
  );
  return [...new Set(implementers.map((each) => each.class!))].slice(0, MOST_HINTS).map((implementer) => {
    const services = implementers
      .filter((each) => each.class === implementer)
      .map((each) => nameOf(each.service));
    const relation = fits(type, implementer, types) ? '' : ' implements it, but';
    return `${classLabel(implementer, types)}${relation} is registered only as ${some(services)}.`;
  });
}
