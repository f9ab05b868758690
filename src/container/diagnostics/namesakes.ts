import { ScanwireError, withHints } from '../../model/errors.js';
import { argumentsOf, declarationOf, isContract, nameOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import type { Contents } from '../collection/contents.js';
import { declarationBehind, isOnlyTrusted, isUndeclared, trustHint, typeLabel } from './declarations.js';
import { implementationLabel } from '../collection/labels.js';
import { describeRequest, getsNothing } from './requests.js';
import type { PlannedRequest } from './requests.js';
import { lookalikes } from './service-names.js';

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
    const isEmpty = getsNothing(request, contents);
    if (!isEmpty && !(form === 'list' && mayHaveCopies(type))) return [];
    const own = declarationBehind(type, types);
    if (!own && type.name.length < SHORTEST_NAME) return [];
    const others = lookalikes(type, own?.name ?? type.name, contents);
    const candidates = others.flatMap((other) => {
      const twins = twinsIn(type, other, types);
      const [missed] = twins ? index.matches(other, form === 'keyed' ? index.keys(other)[0] : key) : [];
      return twins && missed ? { twins, missed: missed.registration } : [];
    });
    const found = candidates.find(({ twins }) => isEmpty || isOneType(twins, types));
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
        `If they do differ, say what it gets: withArguments({ ${parameter.name || '…'}: ${isEmpty ? (form === 'list' ? '[]' : 'null') : '[use(…)]'} })${form === 'optional' ? ', or its default if it has one' : ''}.`,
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

/** An interface that could be read is one type, however many copies declare it. A class is not. */
function mayHaveCopies(type: TypeRef): boolean {
  const declaration = declarationOf(type);
  return (
    typeof (declaration?.value ?? type) === 'function' ||
    !!declaration?.trusted ||
    argumentsOf(type).some(mayHaveCopies)
  );
}
