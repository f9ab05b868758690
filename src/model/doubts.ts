import { labelOf } from './declaration.js';
import type { ClassDescription, Declaration, UnresolvedSupertype } from './declaration.js';
import { ScanwireError, withHints } from './errors.js';
import { declarationOf } from './service.js';
import type { TypeRef } from './service.js';

const MEND_IMPORT =
  'Mend the import. For an alias, deploy tsconfig.json too or use a catalog. For a package, install its types, or list it in devDependencies.';

/** Each way in which a lost type changes the wiring, with its code. Only `unresolved-type` is no warning. */
export const LOST = {
  /** What would fill a list or an optional parameter is behind an import that leads nowhere, or past a limit. */
  type: 'unresolved-type',
  /** What was meant has another declaration of the same name, or a second copy of the same one. */
  namesake: 'missed-namesake',
  /** Compiled code came without its declaration files. */
  declarationFile: 'missing-declarations',
  /** A `contract()` fits no declaration. */
  contractName: 'unknown-contract',
};

/** A name that an `extends` or `implements` clause may lead to, had the reader been able to follow it. */
export interface Doubt extends UnresolvedSupertype {
  /** The class or interface that has the clause. */
  readonly subject: Declaration;
  /** Where a request would name it. `Placed` in `Handler<Placed>` is an argument, and so is what `Placed` extends. */
  readonly role: 'service' | 'argument';
  /** The stand-in for a type from a package that cannot be found. Absent when the import is simply broken. */
  readonly trusted?: Declaration;
}

/** The doubts about what a type extends and implements. Throws for one that could be about any type. */
export function supertypeDoubts(subject: ClassDescription): Doubt[] {
  const doubts = doubtsAmong(subject, 'service');
  const endless = doubts.find(({ pastLimit }) => pastLimit);
  if (endless) throw doubtError(endless);
  return doubts;
}

/** All the doubts that could keep a class out of a list: about its supertypes, and about their type arguments. */
export function doubtsOf(description: ClassDescription): Doubt[] {
  const args = description.supertypes.flatMap((supertype) => supertype.args);
  const doubts = doubtsAmong(description, 'argument', description.unresolvedArguments ?? [], args);
  for (const declaration of args.map(declarationOf))
    if (declaration) doubts.push(...doubtsAmong(declaration, 'argument'));
  return [...doubtsAmong(description, 'service'), ...doubts];
}

function doubtsAmong(
  subject: Declaration,
  role: Doubt['role'],
  broken = (subject as ClassDescription).unresolved ?? [],
  types: readonly TypeRef[] = subject.supertypes,
): Doubt[] {
  const doubts: Doubt[] = broken.map((each) => ({ ...each, subject, role }));
  for (const trusted of types.map(declarationOf)) {
    if (!trusted?.mayBe) continue;
    for (const name of [trusted.name, ...trusted.mayBe.map((id) => id.replace(/.*[#.]/, ''))])
      doubts.push({ name, reason: trustReason(trusted), subject, role, trusted });
  }
  return doubts;
}

export function doubtError(doubt: Doubt, consequence?: string, facts?: object): ScanwireError {
  const { subject, reason, pastLimit } = doubt;
  const { name } = doubt.trusted ?? doubt;
  const { value, file, line } = subject;
  const headline = `${labelOf(subject)} extends or implements ${name}, which could not be followed:\n${reason}.`;
  const message = withHints(headline, consequence, !pastLimit && MEND_IMPORT);
  return new ScanwireError(LOST.type, message, { class: value, file, line, type: name, ...facts });
}

/** Whether a type is known only by its imported name. A class or token that could be loaded is known by its value. */
export function isOnlyTrusted(
  declaration: Declaration | undefined,
): declaration is Declaration & { trusted: true } {
  return !!declaration?.trusted && !declaration.value;
}

function trustReason({ id }: Declaration): string {
  return `"${id.slice(0, id.lastIndexOf('#'))}" was taken for a package, and no types were found for it`;
}

export function trustHint(declaration: Declaration): string {
  return `${trustReason(declaration)}.\n${MEND_IMPORT}`;
}
