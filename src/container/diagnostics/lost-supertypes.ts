import { isAssignable } from '../../model/assignability.js';
import { labelOf } from '../../model/declaration.js';
import type { ClassDescription, Declaration, UnresolvedSupertype } from '../../model/declaration.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { argumentsOf, declarationOf, declared, isContract } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { Contents } from '../collection/contents.js';
import { MEND_IMPORT, declarationBehind, isOnlyTrusted, trustReason } from './declarations.js';
import { describeRequest } from './requests.js';
import type { PlannedRequest } from './requests.js';

/** By name, the declarations that someone asks for, and one who does. */
type Asked = Map<string, readonly [Declaration, PlannedRequest]>;

/**
 * A class may say `implements Sink` through an import that leads nowhere, or through an alias that was taken for a
 * package. If someone asks for the project's `Sink`, that class is missing from the answer.
 */
export function lostSupertypes(requests: readonly PlannedRequest[], contents: Contents): ScanwireError[] {
  const { types, index } = contents;
  const errors = new Map<Declaration, ScanwireError>();
  let services: Asked | undefined;
  let typeArguments: Asked | undefined;

  const check = (subject: Declaration, lost: UnresolvedSupertype, asked: Asked): void => {
    const [wanted, request] = asked.get(lost.name) ?? [];
    if (!wanted || isAssignable(declared(subject), declared(wanted), types)) return;
    const { value, file, line } = subject;
    // Named with as(), it is there all the same.
    if (value && index.family(declared(wanted), request!.key).some((each) => each.class === value)) return;
    const message = withHints(
      `${labelOf(subject)} names ${lost.name} among its supertypes, but that could not be followed:\n${lost.reason}.`,
      `${describeRequest(request!, contents)[0]}, which means ${labelOf(wanted)}, and so misses it.`,
      MEND_IMPORT,
    );
    const facts = { class: value, service: declared(wanted), file, line };
    errors.set(subject, new ScanwireError('unresolved-type', message, facts));
  };

  for (const description of suspectsIn(contents)) {
    for (const lost of lostBy(description))
      check(description, lost, (services ??= askedIn(requests, (type) => [type], contents)));
    // `Handler<Placed>` is in the lists of `Placed` and of what that extends, so a type argument can be lost too.
    const checkArgument = (subject: Declaration, lost: UnresolvedSupertype): void =>
      check(subject, lost, (typeArguments ??= askedIn(requests, argumentsOf, contents)));
    for (const lost of description.unresolvedArguments ?? []) checkArgument(description, lost);
    for (const supertype of description.supertypes) {
      for (const argument of argumentsOf(supertype).map(declarationOf)) {
        if (isOnlyTrusted(argument)) checkArgument(description, trusted(argument));
        else if (argument) for (const lost of lostBy(argument)) checkArgument(argument, lost);
      }
    }
  }
  return [...errors.values()];
}

/** Each first `getAll` of a type asks again. */
const suspectsByIndex = /* @__PURE__ */ new WeakMap<object, ClassDescription[]>();

function suspectsIn({ types, index, scans }: Contents): ClassDescription[] {
  let suspects = suspectsByIndex.get(index);
  if (!suspects) {
    // What was read of a plugin stays known after it has been left out.
    const gone = new Set(
      scans.flatMap((scan) =>
        scan.failures.flatMap((failure) =>
          scan.classes
            .filter(({ plugin }) => plugin === failure.plugin)
            .map(({ description }) => description.id),
        ),
      ),
    );
    suspects = [...types.descriptions()].filter((each) => hasLost(each) && !gone.has(each.id));
    suspectsByIndex.set(index, suspects);
  }
  return suspects;
}

/** The quick test, which spares nearly every class the rest. */
function hasLost(
  declaration: Declaration & Partial<Pick<ClassDescription, 'unresolved' | 'unresolvedArguments'>>,
  isArgument = false,
): boolean {
  return (
    !!(declaration.trusted || declaration.unresolved || declaration.unresolvedArguments) ||
    declaration.supertypes.some(
      ({ declaration: supertype, args }) =>
        supertype!.trusted ||
        (!isArgument && args.some((each) => isContract(each) && hasLost(each.declaration!, true))),
    )
  );
}

function trusted(declaration: Declaration): UnresolvedSupertype {
  return { name: declaration.name, reason: trustReason(declaration) };
}

function lostBy({
  supertypes,
  unresolved = [],
}: Declaration & Pick<ClassDescription, 'unresolved'>): UnresolvedSupertype[] {
  return [...unresolved, ...supertypes.map(declarationOf).filter(isOnlyTrusted).map(trusted)];
}

function askedIn(
  requests: readonly PlannedRequest[],
  parts: (type: TypeRef) => readonly TypeRef[],
  { types }: Contents,
): Asked {
  const asked: Asked = new Map();
  for (const request of requests) {
    for (const part of parts(request.type)) {
      const declaration = declarationBehind(part, types);
      if (declaration?.file) asked.set(declaration.name, [declaration, request]);
    }
  }
  return asked;
}
