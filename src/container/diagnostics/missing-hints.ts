import { declarationBehind, fits, isAssignable, isUndeclared } from '../../model/assignability.js';
import { declarationHint, labelOf } from '../../model/declaration.js';
import { isOnlyTrusted, trustHint } from '../../model/doubts.js';
import { show } from '../../model/errors.js';
import { declarationOf, declared, isContract, nameOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import { didYouMean, isNear } from '../../model/near-names.js';
import type { Skip } from '../../model/target.js';
import { looksLikeDecorator } from '../../model/wrapping.js';
import type { CollectionState } from '../collection/collection-state.js';
import { classLabel } from '../collection/labels.js';
import type { ServiceRequest } from '../plan/plan-node.js';
import { namesakeHint } from './namesakes.js';
import { nearDeclarations } from './unknown-contracts.js';

const MOST_HINTS = 3;

/** What the collection holds, and what its scans skipped, that comes close to a missing service. */
export function missingHints(
  request: ServiceRequest,
  contents: CollectionState,
): (string | false | undefined)[] {
  const { type, key } = request;
  const declaration = declarationBehind(type, contents.types);
  const scanned = contents.scans.flatMap((scan) => scan.classes.map(({ description }) => description));
  const skipped = key === undefined ? skippedImplementers(type, contents) : [];
  const isUnheardOf = contents.scans.length > 0 && isContract(type) && !declaration && skipped.length === 0;
  return [
    ...otherRegistrations(request, contents),
    namesakeHint(type, contents),
    misspeltRegistration(type, contents),
    ...skipped,
    ...(key === undefined ? registeredOtherwise(type, contents) : []),
    isOnlyTrusted(declaration) && trustHint(declaration),
    // A class without types may be the one that implements it.
    typeof type !== 'function' && declarationHint(scanned.filter((each) => each.compiled)),
    isUnheardOf && `No scanned class implements or takes a type named "${type.name}".`,
    isUnheardOf && didYouMean(nearDeclarations(type.name, contents.types).map(labelOf)),
  ];
}

function some(items: readonly string[]): string {
  return items.length > 8 ? `${items.slice(0, 8).join(', ')} and ${items.length - 8} more` : items.join(', ');
}

function otherRegistrations({ type, key }: ServiceRequest, { index }: CollectionState): (string | false)[] {
  const keys = index.keys(type).map(show);
  const members = index.family(type, key).map((each) => nameOf(each.service));
  return [
    keys.length > 0 && `It is registered with these keys: ${some(keys)}.`,
    key !== undefined && index.matches(type, undefined).length > 0 && 'It is registered without a key.',
    members.length > 0 && `Registered in its family: ${some([...new Set(members)])}.`,
  ];
}

function misspeltRegistration(
  { name }: TypeRef,
  { registrations, types }: CollectionState,
): string | undefined {
  const near = registrations.find(
    ({ service }) => service.name !== name && isNear(service.name, name) && isUndeclared(service, types),
  );
  return near && `contract(${show(near.service.name)}) is registered, and names no type.`;
}

function skippedImplementers(type: TypeRef, { scans, types: known }: CollectionState): string[] {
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

function registeredOtherwise(type: TypeRef, { registrations, types }: CollectionState): string[] {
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
