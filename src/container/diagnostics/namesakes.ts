import { declarationBehind, isUndeclared } from '../../model/assignability.js';
import { LOST, isOnlyTrusted, trustHint } from '../../model/doubts.js';
import type { ScanwireError } from '../../model/errors.js';
import { argumentsOf, declarationOf, isContract, nameOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import type { CollectionState } from '../collection/collection-state.js';
import { implementationLabel } from '../collection/labels.js';
import { argumentCall, typeLabel } from './labels.js';
import { getsNothing, perIndex, shortfall } from './requests.js';
import type { PlannedRequest } from './requests.js';

/** A minifier gives unrelated classes the same one or two letters. */
const SHORTEST_NAME = 3;

const LOADED_TWICE =
  'If both come from one source, it was loaded twice, as from src and dist or from two copies of a package.';

/** For a required service that is missing. */
export function namesakeHint(type: TypeRef, { registrations, types }: CollectionState): string | undefined {
  const other = registrations.find(
    ({ service }) => service.name === type.name && types.identify(service) !== types.identify(type),
  )?.service;
  if (!other) return undefined;
  const label = typeLabel(other, types);
  if (declarationOf(type)?.global)
    return `No import names ${type.name} there, so it is the global one, and not ${label}.`;
  return typeof other === 'function'
    ? `Another class of that name is registered: ${label}.\n${LOADED_TWICE}`
    : `Another type or token of that name is registered: ${label}. Names alone never match.`;
}

/**
 * A list or an optional parameter may be empty. That hides it when what was meant is registered under another
 * declaration of the same name, or under a second copy of the same one.
 */
export function missedNamesake(
  request: PlannedRequest,
  contents: CollectionState,
): ScanwireError | undefined {
  const { types, index } = contents;
  const { type, key, form, parameter } = request;
  // A contract that says where it is from has told the namesakes apart.
  if (isContract(type) && type.from && !isUndeclared(type, types)) return undefined;
  const isEmpty = getsNothing(request, contents);
  if (!isEmpty && form !== 'list') return undefined;
  const own = declarationBehind(type, types);
  if (!own && type.name.length < SHORTEST_NAME) return undefined;
  const names = [own?.name ?? type.name, ...(argumentsOf(type)[0] ? [nameOf(type)] : [])];

  for (const other of names.flatMap((name) => servicesNamed(name, contents))) {
    const twins = twinsIn(type, other, types);
    if (!twins || !(isEmpty || isOneType(twins, types))) continue;
    const missed = index.matches(other, form === 'keyed' ? index.keys(other)[0] : key)[0]?.registration;
    if (!missed) continue;
    const trusted = twins.map((each) => declarationBehind(each, types)).find(isOnlyTrusted);
    const argument = !isEmpty ? '[use(…)]' : form === 'list' ? '[]' : 'null';
    return shortfall(
      trusted && form === 'list' ? LOST.trustedNamesake : LOST.namesake,
      request,
      contents,
      [
        `${isEmpty ? 'gets nothing' : 'misses some'}:\n` +
          `it means ${typeLabel(twins[0], types)}, but ${implementationLabel(missed, types)} is registered for another ${typeLabel(twins[1], types)}.`,
        trusted ? trustHint(trusted) : `Import the same one on both sides. ${LOADED_TWICE}`,
        parameter &&
          `If they do differ, say what it gets: ${argumentCall(parameter, argument)}${form === 'optional' ? ', or its default if it has one' : ''}.`,
      ],
      { namesake: missed.service },
    );
  }
  return undefined;
}

/** For `Store`, one registered service of each family with that name. For `Store<User>`, each member that reads so. */
export function servicesNamed(name: string, contents: CollectionState): TypeRef[] {
  return [...(servicesByName(contents).get(name)?.values() ?? [])];
}

const servicesByName = /* @__PURE__ */ perIndex(({ registrations, types, index }) => {
  const byName = new Map<string, Map<unknown, TypeRef>>();
  const add = (name: string, identity: unknown, service: TypeRef): unknown =>
    byName.set(name, (byName.get(name) ?? new Map()).set(identity, service));
  // A bundler renames classes, and a token's description is free.
  const declaredNames = new Map<unknown, string>();
  for (const { value, name } of types.declarations()) if (value) declaredNames.set(value, name);
  for (const { service } of registrations.filter((each) => !index.unplaced.has(each))) {
    add(declaredNames.get(service) ?? service.name, types.identify(service), service);
    if (argumentsOf(service)[0]) add(nameOf(service), types.keyOf(service), service);
  }
  return byName;
});

/** Two types with one name: that which was asked for, and that which is registered. */
type Twins = readonly [TypeRef, TypeRef] | false;

/** The services themselves, or else their first type arguments that only look the same. */
function twinsIn(wanted: TypeRef, offered: TypeRef, types: TypeTable): Twins {
  if (types.identify(wanted) !== types.identify(offered)) return [wanted, offered];
  if (nameOf(wanted) !== nameOf(offered)) return false;
  const others = argumentsOf(offered);
  return (
    argumentsOf(wanted)
      .map((each, at) => twinsIn(each, others[at]!, types))
      .find(Boolean) ?? false
  );
}

/** Two copies of a class, or a type taken on trust and the project's own. A list that has members misses only these. */
function isOneType(twins: readonly TypeRef[], types: TypeTable): boolean {
  const [one, other] = twins.map((each) => declarationBehind(each, types));
  return !!one && !!other && (one.id === other.id || (isOnlyTrusted(one) && !!other.file));
}
