import { ScanwireError, withHints } from '../../model/errors.js';
import { argumentsOf, isContract, nameOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import type { Contents } from '../collection/contents.js';
import { declarationBehind, isOnlyTrusted, isUndeclared, trustHint, typeLabel } from './declarations.js';
import { implementationLabel } from '../collection/labels.js';
import { describeRequest, getsNothing } from './requests.js';
import type { PlannedRequest } from './requests.js';

/** A minifier gives unrelated classes the same one or two letters. */
const SHORTEST_NAME = 3;

/**
 * A list or an optional parameter accepts nothing, so it hides that what was meant is registered under another
 * declaration of the same name, or under a second copy of the same one.
 */
export function missedNamesakes(requests: readonly PlannedRequest[], contents: Contents): ScanwireError[] {
  const { types, index } = contents;
  return requests.flatMap((request) => {
    const { type, key, form, parameter } = request;
    // A contract that says where it is from has told the namesakes apart.
    if (!form || (isContract(type) && type.from && !isUndeclared(type, types))) return [];
    const own = declarationBehind(type, types);
    if (!own && type.name.length < SHORTEST_NAME) return [];
    const byName = servicesByName(contents);
    const names = new Set([own?.name ?? type.name, nameOf(type)]);
    const others = [...names].flatMap((name) => [...(byName.get(name)?.values() ?? [])]);
    const candidates = others.flatMap((other) => {
      const twins = twinsIn(type, other, types);
      const [missed] = twins ? index.matches(other, form === 'keyed' ? index.keys(other)[0] : key) : [];
      return twins && missed ? { twins, missed: missed.registration } : [];
    });
    const isEmpty = candidates.length > 0 && getsNothing(request, contents);
    const found = candidates.find(({ twins }) => isEmpty || (form === 'list' && isOneType(twins, types)));
    if (!found) return [];

    const { twins, missed } = found;
    const [text, facts] = describeRequest(request, contents);
    const [wanted, offered] = twins;
    const trusted = twins.map((each) => declarationBehind(each, types)).find(isOnlyTrusted);
    const message = withHints(
      `${text}, and ${isEmpty ? 'gets nothing' : 'misses some'}:\n` +
        `it means ${typeLabel(wanted, types)}, but ${implementationLabel(missed, types)} is registered for another ${typeLabel(offered, types)}.`,
      trusted
        ? trustHint(trusted)
        : 'Import the same one on both sides. If both come from one source, it was loaded twice, as from src and dist or from two copies of a package.',
      parameter &&
        `If they do differ, say what it gets: withArguments({ ${parameter.name || '…'}: ${isEmpty ? (form === 'list' ? '[]' : 'null') : '[use(…)]'} }).`,
    );
    return new ScanwireError(trusted && form === 'list' ? 'unresolved-type' : 'missed-namesake', message, {
      ...facts,
      namesake: missed.service,
    });
  });
}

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

function isOneType(twins: readonly TypeRef[], types: TypeTable): boolean {
  const [one, other] = twins.map((each) => declarationBehind(each, types));
  return !!one && !!other && (one.id === other.id || (isOnlyTrusted(one) && !!other.file));
}

type ServicesByName = Map<string, Map<unknown, TypeRef>>;

const servicesByIndex = /* @__PURE__ */ new WeakMap<object, ServicesByName>();

/** Each registered family once under its name, and each of its members once under its full name. */
export function servicesByName({ registrations, types, index }: Contents): ServicesByName {
  const known = servicesByIndex.get(index);
  if (known) return known;
  const byName: ServicesByName = new Map();
  servicesByIndex.set(index, byName);
  // A bundler renames classes, and a token's description is free.
  const declaredNames = new Map<unknown, string>(
    [...types.declarations()].map(({ value, name }) => [value, name]),
  );
  const add = (name: string, identity: unknown, service: TypeRef): unknown =>
    byName.set(name, (byName.get(name) ?? new Map()).set(identity, service));
  for (const registration of registrations) {
    const { service } = registration;
    if (index.unplaced.has(registration)) continue;
    add(declaredNames.get(service) ?? service.name, types.identify(service), service);
    if (argumentsOf(service).length > 0) add(nameOf(service), types.keyOf(service), service);
  }
  return byName;
}
