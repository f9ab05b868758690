import { isAssignable, isUndeclared } from '../../model/assignability.js';
import { labelOf } from '../../model/declaration.js';
import type { Declaration } from '../../model/declaration.js';
import { LOST } from '../../model/doubts.js';
import { ScanwireError, show, withHints } from '../../model/errors.js';
import { append } from '../../model/lists.js';
import { didYouMean, isNear, isSlip } from '../../model/near-names.js';
import type { Registration } from '../../model/registration.js';
import { declarationOf, isContract } from '../../model/service.js';
import type { TypeRef, TypeReference } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import type { CollectionState } from '../collection/collection-state.js';
import { implementationLabel } from '../collection/labels.js';
import { describeRequest, getsNothing, isOffered } from './requests.js';
import type { PlannedRequest } from './requests.js';

// A contract that fits no declaration is a service by name. Where that name leads nowhere, it is likely misspelt.

/** Warns of such a contract when a list or an optional parameter asks for it, and gets nothing. */
export function unknownContract(request: PlannedRequest, contents: CollectionState): ScanwireError[] {
  const type = !contents.types.isEmpty && undeclaredIn(request.type, contents);
  // Registered under some key, it is a service by name.
  if (!type || !getsNothing(request, contents) || isOffered(contents.types.identify(type), contents))
    return [];
  const [text, facts] = describeRequest(request, contents);
  // An event that has no handler need not be known to any scan.
  const needsSlip = request.form === 'optional' || type !== request.type;
  return misspelt(type, `${text}, and gets nothing.`, needsSlip, contents, facts);
}

/** Warns of such contracts when they are registered, replaced or given an initializer, and no one takes them. */
export function unusedContracts(
  requests: readonly PlannedRequest[],
  contents: CollectionState,
): ScanwireError[] {
  const { types, registrations, removedInVain, initializers, index } = contents;
  if (types.isEmpty) return [];
  let byName: Map<string | undefined, PlannedRequest[]> | undefined;
  let settled: Set<unknown> | undefined;
  const check = (service: TypeRef, what: string, needsSlip = false): ScanwireError[] => {
    const type = undeclaredIn(service, contents);
    if (!type) return [];
    settled ??= new Set(
      requests.map((each) => types.identify(undeclaredIn(each.type, contents) ?? each.type)),
    );
    if (settled.has(types.identify(type))) return [];
    settled.add(types.identify(type));
    return misspelt(type, what, needsSlip, contents);
  };
  return [
    ...removedInVain.flatMap((service) => check(service, 'So nothing was replaced or removed.')),
    ...registrations
      .filter((each) => !index.unplaced.has(each) && undeclaredIn(each.service, contents))
      .flatMap((each) => {
        const registered = `It is registered with ${implementationLabel(each, types)}`;
        if (!byName) {
          byName = new Map();
          for (const request of requests) append(byName, request.parameter?.name.toLowerCase(), request);
        }
        const unfilled = renamedFor(each, byName, contents);
        const implementsNear =
          each.class &&
          types.describe(each.class)?.supertypes.some(({ name }) => isNear(name, each.service.name));
        if (!unfilled) return check(each.service, `${registered}, and no one takes it.`, !implementsNear);
        const what = `${registered}, while ${describeRequest(unfilled, contents)[0]} and gets nothing.`;
        return each.class
          ? misspelt(each.service as TypeReference, what, false, contents)
          : check(each.service, what);
      }),
    ...initializers.flatMap(({ service }) => check(service, 'So its initializer never runs.')),
  ];
}

/** An editor renames the interface `Banner`, but neither `contract('Banner')` nor the parameter `banner`. */
function renamedFor(
  { service, class: own }: Registration,
  byName: ReadonlyMap<string | undefined, readonly PlannedRequest[]>,
  contents: CollectionState,
): PlannedRequest | undefined {
  const name = service.name.toLowerCase();
  return [name, `${name}s`]
    .flatMap((each) => byName.get(each) ?? [])
    .find((request) => {
      const { id, behaviour } = declarationOf(request.type) ?? {};
      const isLikely = own
        ? isAssignable(own, request.type, contents.types)
        : behaviour && !isOffered(id, contents);
      return isLikely && getsNothing(request, contents);
    });
}

/** The type itself, or one of its type arguments. */
function undeclaredIn(type: TypeRef, contents: CollectionState): TypeReference | undefined {
  if (!isContract(type)) return undefined;
  if (!type.declaration && isUndeclared(type, contents.types)) return type;
  const argument = type.args.find((each) => undeclaredIn(each, contents));
  return argument && undeclaredIn(argument, contents);
}

function misspelt(
  type: TypeReference,
  what: string,
  needsSlip: boolean,
  contents: CollectionState,
  facts?: object,
): ScanwireError[] {
  const { types, scans } = contents;
  const { name, from } = type;
  const near = nearDeclarations(name, types);
  // With no class read for it, a type that is declared outside the scanned files is unknown.
  const mayBeUnread = scans.some((scan) => scan.cameUpEmpty || scan.failures.length > 0);
  const isMeant = (other: string): boolean =>
    name.replace(/^I/, '') === other.replace(/^I/, '') || isSlip(name, other);
  if ((needsSlip || mayBeUnread) && !near.some((each) => isMeant(each.name))) return [];
  const isExcused = scans
    .flatMap((scan) => scan.rules)
    .some(
      ({ optional, tests }) =>
        optional && tests.some((test) => test.services?.some((each) => each.name === name)),
    );
  // The table has only what selected classes name. A type that only the others know is no slip.
  const isKnownElsewhere =
    !near.some((each) => each.name === name) &&
    (scans.some((scan) => scan.typeNames().includes(name)) || isOffered(name, contents));
  if (isExcused || isKnownElsewhere || types.found().every((each) => each.untyped)) return [];

  const call = `contract(${[name, from].filter(Boolean).map(show).join(', ')})`;
  const headline = `${call} names no type that a scan has read.`;
  const hint = `Correct the name, or use a token(). If it may have no class, add .addClasses((c) => c.assignableTo(${call})).asImplementedInterfaces().optional().`;
  const message = withHints(headline, didYouMean(near.map(labelOf)), what, hint);
  const { file, line } = near[0] ?? {};
  const all = { file, line, ...facts, service: type, near: near.map((each) => each.name) };
  return [new ScanwireError(LOST.contractName, message, all)];
}

/** The types that scans have read, and that a name could be a slip for. */
export function nearDeclarations(name: string, types: TypeTable): Declaration[] {
  const near = [...types.declarations()].filter((each) => !each.global && isNear(each.name, name));
  return [...new Map(near.map((each) => [each.id, each])).values()];
}
