import { declarationBehind, isAssignable } from '../../model/assignability.js';
import { labelOf } from '../../model/declaration.js';
import type { Declaration } from '../../model/declaration.js';
import { LOST, doubtError, doubtsOf } from '../../model/doubts.js';
import type { Doubt } from '../../model/doubts.js';
import type { ScanwireError } from '../../model/errors.js';
import { append } from '../../model/lists.js';
import type { Registration } from '../../model/registration.js';
import { argumentsOf, declared } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import { argumentCall } from './labels.js';
import { missedNamesake, servicesNamed } from './namesakes.js';
import { platformDiagnostics } from './platform-diagnostics.js';
import { describeRequest, isOffered, perIndex, shortfall } from './requests.js';
import type { PlannedRequest } from './requests.js';

/** Finds the requests that get less than was meant because a type could not be read, though no node has a fault. */
export function lostTypesOfRequests(
  requests: readonly PlannedRequest[],
  contents: CollectionState,
): ScanwireError[] {
  // A list or an optional parameter succeeds when it gets nothing, which hides what it misses.
  const lenient = requests.filter(({ form }) => form);
  return [
    ...missedClasses(doubtsIn(contents), requests, contents),
    ...[missedNamesake, platformDiagnostics.unknownContract].flatMap((explain) =>
      lenient.flatMap((request) => explain(request, contents) ?? []),
    ),
    ...requests.flatMap((request) => unfilledOptional(request, contents) ?? []),
  ];
}

const doubtsIn = /* @__PURE__ */ perIndex(({ types, scans }): Doubt[] => {
  // What was read of a plugin stays known after it has been left out.
  const leftOut = new Set(
    scans.flatMap(({ classes, failures }) =>
      failures
        .flatMap((failure) => classes.filter(({ plugin }) => plugin === failure.plugin))
        .map(({ description }) => description.id),
    ),
  );
  return [...types.descriptions()].flatMap((each) => (leftOut.has(each.id) ? [] : doubtsOf(each)));
});

/** A request, with its service or one of its type arguments. */
type Asked = readonly [Declaration, PlannedRequest];

/** A class says `implements Sink` through an import that leads nowhere, and someone asks for the project's `Sink`. */
function missedClasses(
  doubts: readonly Doubt[],
  requests: readonly PlannedRequest[],
  contents: CollectionState,
): Iterable<ScanwireError> {
  const { types, index } = contents;
  const asked = new Map<string, Asked[]>();
  for (const request of doubts[0] ? requests : []) {
    for (const [at, part] of [request.type, ...argumentsOf(request.type)].entries()) {
      const wanted = declarationBehind(part, types);
      const role = at === 0 ? 'service' : 'argument';
      if (!wanted?.file && !wanted?.mayBe?.[0]) continue;
      append(asked, `${role} ${wanted.name}`, [wanted, request]);
      if (request.form) append(asked, role, [wanted, request]);
    }
  }
  const errors = new Map<Declaration, ScanwireError>();
  for (const doubt of doubts) {
    const { subject, role, name, trusted, pastLimit } = doubt;
    const isOwn = (each: Registration): boolean => !!subject.value && each.class === subject.value;
    const isMissed = ([wanted, { key }]: Asked): boolean =>
      // Two lost aliases may lead to two types of one name.
      (!wanted.mayBe || !!trusted?.mayBe!.includes(wanted.mayBe[0]!)) &&
      !isAssignable(declared(subject), declared(wanted), types) &&
      // Named with as(), it is there all the same.
      !index.family(declared(wanted), key).some(isOwn);
    // A type argument that is lost altogether may be what any list of its family takes.
    const lacksIt = ([, { type, key }]: Asked): boolean =>
      index.family(type, key).some(isOwn) &&
      !index.matches(type, key, true).some((each) => isOwn(each.registration));
    const [wanted, request] =
      asked.get(pastLimit && role === 'service' ? role : `${role} ${name}`)?.find(isMissed) ??
      (role === 'argument' && !trusted ? asked.get(role)?.find(lacksIt) : undefined) ??
      [];
    if (!wanted) continue;
    const consequence = `${describeRequest(request!, contents)[0]}, which means ${labelOf(wanted)}, and so may miss it.`;
    errors.set(subject, doubtError(doubt, consequence, { service: declared(wanted) }));
  }
  return errors.values();
}

/** An optional parameter whose own type cannot be followed is left unfilled. */
function unfilledOptional(request: PlannedRequest, contents: CollectionState): ScanwireError | undefined {
  const { lost, type, parameter } = request;
  if (!lost) return undefined;
  // With no service or class of that name it may be a type of options, from a declaration file that was not deployed.
  const isService = servicesNamed(type.name, contents)[0] ?? isOffered(type.name, contents);
  if (!(lost.notExported || lost.pastLimit || isService)) return undefined;
  const hint = `Mend that, or say what it gets: ${argumentCall(parameter!, '…')}.`;
  return shortfall(LOST.type, request, contents, [`gets nothing:\n${lost.reason}.`, hint], {
    service: undefined,
    type: type.name,
  });
}
