import { labelOf } from './declaration.js';
import type { ClassDescription, Declaration, UnresolvedSupertype } from './declaration.js';
import { ScanwireError, withHints } from './errors.js';
import { declarationOf } from './service.js';
import type { TypeRef } from './service.js';

const MEND_IMPORT =
  'Mend the import. For an alias, deploy tsconfig.json too or use a catalog; for a package, install its types.';

/** Each way in which a lost type changes the wiring, with its code. At build, only `unresolved-type` is an error. */
export const LOST = {
  /** A class may implement what is asked for, but the import that would tell leads nowhere. */
  supertype: 'unresolved-type',
  /** A list misses a namesake of its type, and one of the two was only taken on trust. */
  trustedNamesake: 'unresolved-type',
  /** A class is registered as a type that was taken on trust, and that may extend anything. */
  trustedService: 'unfollowed-supertype',
  /** An optional parameter's own type could not be followed. */
  optionalParameter: 'unfollowed-optional',
  /** What was meant has another declaration of the same name, or a second copy of the same one. */
  namesake: 'missed-namesake',
  /** Compiled code came without its declaration files. */
  declarationFile: 'missing-declarations',
  /** A type argument is a class that was never imported, so its interfaces are unknown. */
  unreadArgument: 'unread-argument',
  /** A `contract()` fits no declaration. */
  contractName: 'unknown-contract',
};

/** A name in an `extends` or `implements` clause that the reader could not follow to a declaration. */
export interface Doubt extends UnresolvedSupertype {
  /** The class or interface that has the clause. */
  readonly subject: Declaration;
  /** Where a request would name it. `Placed` in `Handler<Placed>` is an argument, and so is what `Placed` extends. */
  readonly role: 'service' | 'argument';
  /** The stand-in for a type from a package without types. Absent when the import is simply broken. */
  readonly trusted?: Declaration;
}

/** The doubts about what a type extends and implements. */
export function supertypeDoubts(subject: Declaration, role: Doubt['role'] = 'service'): Doubt[] {
  return doubtsAmong(subject, role, (subject as ClassDescription).unresolved, subject.supertypes);
}

/** All the doubts that could keep a class out of a list: about its supertypes, and about their type arguments. */
export function doubtsOf(description: ClassDescription): Doubt[] {
  const args = description.supertypes.flatMap((supertype) => supertype.args);
  const doubts = doubtsAmong(description, 'argument', description.unresolvedArguments, args);
  for (const declaration of args.map(declarationOf))
    if (declaration) doubts.push(...supertypeDoubts(declaration, 'argument'));
  return [...supertypeDoubts(description), ...doubts];
}

function doubtsAmong(
  subject: Declaration,
  role: Doubt['role'],
  broken: readonly UnresolvedSupertype[] = [],
  types: readonly TypeRef[],
): Doubt[] {
  const doubts: Doubt[] = broken.map((each) => ({ ...each, subject, role }));
  for (const trusted of types.map(declarationOf).filter(isOnlyTrusted))
    doubts.push({ name: trusted.name, reason: trustReason(trusted), subject, role, trusted });
  return doubts;
}

export function doubtError(doubt: Doubt, consequence?: string, facts?: object): ScanwireError {
  const { subject, name, reason } = doubt;
  const { value, file, line } = subject;
  const headline = `${labelOf(subject)} extends or implements ${name}, which could not be followed:\n${reason}.`;
  const all = { class: value, file, line, type: name, ...facts };
  return new ScanwireError(LOST.supertype, withHints(headline, consequence, MEND_IMPORT), all);
}

/** Whether a type is known only by its imported name. A class or token that could be loaded is known by its value. */
export function isOnlyTrusted(
  declaration: Declaration | undefined,
): declaration is Declaration & { trusted: true } {
  return !!declaration?.trusted && !declaration.value;
}

/** The import by which a type was taken on trust. */
export function specifierOf({ id }: Declaration): string {
  return id.slice(0, id.lastIndexOf('#'));
}

function trustReason(declaration: Declaration): string {
  return `"${specifierOf(declaration)}" was taken for a package, and no types were found for it`;
}

export function trustHint(declaration: Declaration): string {
  return `${trustReason(declaration)}.\n${MEND_IMPORT}`;
}
