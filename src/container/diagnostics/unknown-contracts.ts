import { isUndeclared } from '../../model/assignability.js';
import { labelOf } from '../../model/declaration.js';
import type { Declaration } from '../../model/declaration.js';
import { LOST } from '../../model/doubts.js';
import { ScanwireError, show, withHints } from '../../model/errors.js';
import { didYouMean, isNear } from '../../model/near-names.js';
import { isContract } from '../../model/service.js';
import type { TypeRef, TypeReference } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import type { CollectionState } from '../collection/collection-state.js';
import { implementationLabel } from '../collection/labels.js';
import { describeRequest, getsNothing } from './requests.js';
import type { PlannedRequest } from './requests.js';

// A contract that fits no declaration is a service by name. Where that name leads nowhere, it is likely misspelt.

/** Warns of such a contract when a list or an optional parameter asks for it, and gets nothing. */
export function unknownContract(request: PlannedRequest, contents: CollectionState): ScanwireError[] {
  const type = undeclaredIn(request.type, contents);
  if (!type || !getsNothing(request, contents)) return [];
  const [text, facts] = describeRequest(request, contents);
  return misspelt(type, `${text}, and gets nothing.`, request.form === 'optional', contents, facts);
}

/** Warns of such contracts when they are registered, replaced or given an initializer, and no one takes them. */
export function unusedContracts(
  requests: readonly PlannedRequest[],
  contents: CollectionState,
): ScanwireError[] {
  const { types, registrations, removedInVain, initializers, index } = contents;
  if (types.isEmpty) return [];
  let settled: Set<unknown> | undefined;
  const check = (service: TypeRef, what: string, needsNearName = false): ScanwireError[] => {
    const type = undeclaredIn(service, contents);
    if (!type) return [];
    settled ??= new Set(
      requests.map((each) => types.identify(undeclaredIn(each.type, contents) ?? each.type)),
    );
    if (settled.has(types.identify(type))) return [];
    settled.add(types.identify(type));
    return misspelt(type, what, needsNearName, contents);
  };
  return [
    ...removedInVain.flatMap((service) => check(service, 'So nothing was replaced or removed.')),
    ...registrations
      .filter((each) => !index.unplaced.has(each) && undeclaredIn(each.service, contents))
      .flatMap((each) =>
        check(
          each.service,
          `It is registered with ${implementationLabel(each, types)}, and no one takes it.`,
          true,
        ),
      ),
    ...initializers.flatMap(({ service }) => check(service, 'So its initializer never runs.')),
  ];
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
  needsNearName: boolean,
  { types, scans }: CollectionState,
  facts?: object,
): ScanwireError[] {
  if (types.isEmpty || scans.some((scan) => scan.cameUpEmpty || scan.failures.length > 0)) return [];
  const { name, from } = type;
  const near = nearDeclarations(name, types);
  if (needsNearName && near.length === 0) return [];
  // The table has only what selected classes name. A type that only the others know is no slip.
  const seen = scans.flatMap((scan) => scan.classes.map(({ description }) => description));
  const isKnownElsewhere =
    !near.some((each) => each.name === name) &&
    (scans.some((scan) => scan.typeNames().includes(name)) ||
      seen.some((each) => [each, ...each.supertypes].some((other) => other.name === name)));
  if (isKnownElsewhere || seen.every((each) => each.untyped)) return [];

  const headline = `contract(${[name, from].filter(Boolean).map(show).join(', ')}) names no type that a scan has read.`;
  const hint =
    'Correct the name. For a service with no declaration, use token(). If no class need implement it, say so with an optional() rule.';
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
