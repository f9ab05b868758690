import { declarationBehind, isUndeclared } from '../../model/assignability.js';
import { withoutOptional } from '../../model/dependency.js';
import { LOST, isOnlyTrusted, trustHint } from '../../model/doubts.js';
import { show } from '../../model/errors.js';
import type { ScanwireError } from '../../model/errors.js';
import { argumentsOf, declarationOf, isContract, isService, nameOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import type { CollectionState } from '../collection/collection-state.js';
import { implementationLabel } from '../collection/labels.js';
import { argumentCall, typeLabel } from './labels.js';
import { getsNothing, hasArgument, isOffered, perIndex, shortfall } from './requests.js';
import type { PlannedRequest } from './requests.js';

/** A minifier gives unrelated classes the same one or two letters. */
const SHORTEST_NAME = 3;

const LOADED_TWICE = 'It may be loaded twice, as from src and dist or from two copies of a package.';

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
  const { type, key, form, parameter, consumer } = request;
  // A contract that says where it is from has told the namesakes apart.
  if (isContract(type) && type.from && !isUndeclared(type, types)) return undefined;
  const isEmpty = getsNothing(request, contents);
  if (!isEmpty && form !== 'list') return undefined;
  const own = declarationBehind(type, types);
  if (!own && typeof type === 'function' && type.name.length < SHORTEST_NAME) return undefined;
  const names = [own?.name ?? type.name, ...(argumentsOf(type)[0] ? [nameOf(type)] : [])];

  for (const other of names.flatMap((name) => servicesNamed(name, contents))) {
    const twins = twinsIn(type, other, types);
    if (!twins) continue;
    const [asked, offered] = twins.map((each) => declarationBehind(each, types));
    const isCopy = !!asked && asked.id === offered?.id;
    // Two builds of a package differ in the ids of the types that are known by their paths.
    const isOfOnePackage = asked?.external && asked.package === offered?.package && asked.id.includes(':');
    // A list that has members misses only a second copy, or the project's type behind a lost alias.
    const mayBeSame = isCopy || isOfOnePackage || (asked?.mayBe && offered?.file);
    if (!mayBeSame && (!isEmpty || isMeant(twins[0], request, contents))) continue;
    if (!isCopy && parameter && declarationOf(type) && hasArgument(request, contents)) continue;
    const missed = index
      .matches(other, form === 'keyed' ? index.keys(other)[0] : key)
      .find(({ registration }) => !consumer || registration.class !== consumer.class)?.registration;
    if (!missed) continue;
    const trusted = [asked, offered].find(isOnlyTrusted);
    const call = contractCall(type, types);
    // Any other form is kept by a use() of its own type.
    const isSingle = parameter && withoutOptional(parameter.dependency).kind === 'one';
    const meant = parameter ? argumentCall(parameter, `use(${isSingle ? `optional(${call})` : call})`) : call;
    return shortfall(
      trusted?.mayBe ? LOST.type : LOST.namesake,
      request,
      contents,
      [
        `${isEmpty ? 'gets nothing' : 'misses some'}:\n` +
          `it means ${typeLabel(twins[0], types)}, but ${implementationLabel(missed, types)} is registered for another ${typeLabel(twins[1], types)}.`,
        trusted ? trustHint(trusted) : `Import the same one on both sides. ${LOADED_TWICE}`,
        !isCopy && `If they do differ, ${call ? `say so: ${meant}` : 'rename one'}.`,
      ],
      { namesake: missed.service },
    );
  }
  return undefined;
}

/** Whether something shows that a type which nothing serves here is the one that was meant, and not its namesake. */
function isMeant(type: TypeRef, request: PlannedRequest, contents: CollectionState): boolean {
  const { parameter, form } = request;
  const own = declarationBehind(type, contents.types);
  if (type === request.type && isOffered(contents.types.identify(type), contents)) return true;
  if (!own?.file || !parameter?.file) return false;
  // No import can be wrong where the parameter's own file declares the type, or where a library wrote both.
  const isOptional = form === 'optional' || parameter.dependency.kind === 'optional';
  if (own.file !== parameter.file) return isOptional && parameter.file.includes('node_modules/');
  return isOptional
    ? !(own.exported && own.behaviour)
    : !(own.exported || own.behaviour || own.kind === 'class');
}

/** How to write a type so that no namesake could be meant. Absent where no scan has read it. */
function contractCall(type: TypeRef, types: TypeTable): string | undefined {
  const own = declarationBehind(type, types);
  const args = argumentsOf(type).map((each) =>
    isService(each) ? contractCall(each, types) : show(each.name),
  );
  if (!own || args.includes(undefined)) return undefined;
  const from = (own.external ? own.package : own.file) ?? 'global';
  return `contract(${show(own.name)}, ${show(from)})${args[0] ? `.of(${args.join(', ')})` : ''}`;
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
