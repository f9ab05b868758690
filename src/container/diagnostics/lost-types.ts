import { declarationBehind, declarationFor, isAssignable } from '../../model/assignability.js';
import { DEPLOY_DECLARATIONS, labelOf } from '../../model/declaration.js';
import type { Declaration } from '../../model/declaration.js';
import { LOST, doubtError, doubtsOf, specifierOf, trustHint } from '../../model/doubts.js';
import type { Doubt } from '../../model/doubts.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { argumentsOf, declarationOf, declared, nameOf } from '../../model/service.js';
import type { Class } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import { argumentCall } from './labels.js';
import { missedNamesake, servicesNamed } from './namesakes.js';
import { describeRequest, getsNothing, perIndex, shortfall } from './requests.js';
import type { PlannedRequest } from './requests.js';
import { unknownContract } from './unknown-contracts.js';

/** Finds the requests that get less than was meant because a type could not be read, though no node has a fault. */
export function lostTypesOfRequests(
  requests: readonly PlannedRequest[],
  contents: CollectionState,
): ScanwireError[] {
  const doubts = doubtsIn(contents);
  // A list or an optional parameter succeeds when it gets nothing, which hides what it misses.
  const lenient = requests.filter(({ form }) => form);
  return [
    ...missedClasses(doubts, requests, contents),
    // A getAll has no consumer, and does not show what the rest of the wiring takes.
    ...(lenient[0]?.consumer ? trustedServices(doubts, requests, contents) : []),
    ...[missedNamesake, untypedBase, unknownContract, unreadArgument].flatMap((explain) =>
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

/** A class says `implements Sink` through an import that leads nowhere, and someone asks for the project's `Sink`. */
function missedClasses(
  doubts: readonly Doubt[],
  requests: readonly PlannedRequest[],
  contents: CollectionState,
): Iterable<ScanwireError> {
  const { types, index } = contents;
  const asked = new Map<string, readonly [Declaration, PlannedRequest]>();
  for (const request of doubts[0] ? requests : []) {
    for (const [at, part] of [request.type, ...argumentsOf(request.type)].entries()) {
      const wanted = declarationBehind(part, types);
      if (wanted?.file) asked.set(`${at === 0 ? 'service' : 'argument'} ${wanted.name}`, [wanted, request]);
    }
  }
  const errors = new Map<Declaration, ScanwireError>();
  for (const doubt of doubts) {
    const { subject, role, name } = doubt;
    const [wanted, request] = asked.get(`${role} ${name}`) ?? [];
    const service = wanted && declared(wanted);
    if (!service || !request || isAssignable(declared(subject), service, types)) continue;
    // Named with as(), it is there all the same.
    if (subject.value && index.family(service, request.key).some((each) => each.class === subject.value))
      continue;
    const consequence = `${describeRequest(request, contents)[0]}, which means ${labelOf(wanted)}, and so misses it.`;
    errors.set(subject, doubtError(doubt, consequence, { service }));
  }
  return errors.values();
}

/**
 * A class is registered as a type that no one takes, from a "package" that is not installed and looks like a part
 * of the project. What that type extends is unknown, so the class may be missing from any list.
 */
function trustedServices(
  doubts: readonly Doubt[],
  requests: readonly PlannedRequest[],
  { index, types }: CollectionState,
): ScanwireError[] {
  const taken = new Set(requests.map(({ type }) => declarationOf(type)?.id));
  let belowTaken: Set<string> | undefined;
  return doubts.flatMap(({ subject, name, trusted }) => {
    const { value, file, line, supertypes } = subject;
    if (!trusted || trusted.location || taken.has(trusted.id)) return [];
    const registration = index
      .scanned(value as Class)
      .find((each) => declarationOf(each.service) === trusted);
    // A namesake among the class's own types shows that the author told the two apart.
    if (!registration || supertypes.some((each) => each.name === name && each.file)) return [];
    belowTaken ??= new Set(
      [...types.declarations()]
        .filter((each) => each.supertypes.some((above) => taken.has(above.declaration!.id)))
        .map((each) => each.name),
    );
    const specifier = specifierOf(trusted);
    if (specifier === trusted.package && !/\.[cm]?js$/.test(specifier) && !belowTaken.has(name)) return [];
    const message = withHints(
      `${labelOf(subject)} is registered as ${name}, but what that extends is unknown, so a list may lack it:`,
      trustHint(trusted),
      'If it is a package, leave it out with a test in asImplementedInterfaces().',
    );
    const facts = { class: value, service: registration.service, file, line };
    return new ScanwireError(LOST.trustedService, message, facts);
  });
}

/** A base class is a service only if it is abstract, which a package without declaration files cannot show. */
function untypedBase(request: PlannedRequest, contents: CollectionState): ScanwireError | undefined {
  const base = declarationOf(request.type);
  if (request.form !== 'list' || !base?.trusted || !getsNothing(request, contents)) return undefined;
  const subclass = [...contents.types.descriptions()].find(({ value }) =>
    Object.prototype.isPrototypeOf.call(base.value ?? {}, value!),
  );
  if (!subclass) return undefined;
  return shortfall(LOST.declarationFile, request, contents, [
    `gets nothing, though ${labelOf(subclass)} extends it.`,
    `No types were found for ${base.package}, so ${base.name} is not known to be abstract.`,
    `Say as(${base.name}) in the rule, ${DEPLOY_DECLARATIONS}.`,
  ]);
}

/** `getAll(handler.of(Placed))` misses the handlers of Placed's interfaces when no rule has had Placed imported. */
function unreadArgument(request: PlannedRequest, contents: CollectionState): ScanwireError[] {
  const { types, index, scans } = contents;
  const { type, key, consumer } = request;
  return (consumer ? [] : argumentsOf(type)).flatMap((argument, at) => {
    if (typeof argument !== 'function' || declarationFor(argument, types)) return [];
    if (declarationFor(type, types)?.variance?.[at] !== 'in') return [];
    const listed = new Set(index.matches(type, key, true).map(({ registration }) => registration));
    const missed = index
      .family(type, key)
      .flatMap((each) => (listed.has(each) ? [] : (declarationOf(argumentsOf(each.service)[at])?.id ?? [])));
    const unread = scans
      .flatMap((scan) => (missed.length > 0 ? scan.skips() : []))
      .map(({ description }) => description)
      .find(
        ({ name, supertypes }) =>
          name === argument.name && supertypes.some((each) => missed.includes(each.declaration!.id)),
      );
    if (!unread) return [];
    const outcome = `misses the members for the interfaces of ${labelOf(unread)}, which no rule selects.`;
    const hint = `Select it with a rule that registers nothing: addClasses((c) => c.named("${nameOf(argument)}")).forEach(() => {}).`;
    return shortfall(LOST.unreadArgument, request, contents, [outcome, hint], {
      file: unread.file,
      line: unread.line,
    });
  });
}

/** An optional parameter whose own type cannot be followed is left unfilled. */
function unfilledOptional(request: PlannedRequest, contents: CollectionState): ScanwireError | undefined {
  const { lost, type, parameter } = request;
  // Without a service of that name it may be a type of options, from a declaration file that was not deployed.
  if (!lost || !(lost.notExported || servicesNamed(type.name, contents)[0])) return undefined;
  const hint = `Mend the import, or say what it gets: ${argumentCall(parameter!, '…')}.`;
  return shortfall(LOST.optionalParameter, request, contents, [`gets nothing:\n${lost.reason}.`, hint], {
    service: undefined,
  });
}
