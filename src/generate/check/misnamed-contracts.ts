import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Plan } from '../../container/internal.js';
import { isAssignable } from '../../model/assignability.js';
import { labelOf, placeOf } from '../../model/declaration.js';
import { ScanwireError, show, withHints } from '../../model/errors.js';
import { TypeReference, argumentsOf, declarationOf, declared } from '../../model/service.js';
import type { Declaration, TypeRef } from '../../model/service.js';
import { attempt } from '../../project/files.js';
import { readContractCalls } from '../../reader/contract-calls.js';
import type { ContractCall } from '../../reader/contract-calls.js';
import { sourceFilesAround } from '../shared/source-files.js';

/** Finds `contract<Store>('Repo')`: an editor renames the type and leaves the text, which is all that counts at run time. */
export function misnamedContracts(module: string, plan: Plan): ScanwireError[] {
  const { types } = plan.contents;
  if (types.isEmpty) return [];
  const files = sourceFilesAround(module).filter((file) =>
    attempt(() => readFileSync(file))?.includes('contract'),
  );
  return readContractCalls(dirname(module), files).flatMap((call) => {
    const { file, line, name, from, type } = call;
    const meant = type.declaration!;
    // A name that fits two declarations gives nothing here, and an error wherever it is used.
    const bound = attempt(() => types.bind(new TypeReference(name, from)));
    const named = declarationOf(bound);
    // One of JavaScript's own types cannot be renamed, so another name for it is chosen on purpose.
    if (meant.global || (isSpeltRight(call) && (!from || !named))) return [];
    if (named ? standsFor(type, named, plan) : bound && isNameOfItsOwn(bound, meant, plan)) return [];
    const message = withHints(
      `${placeOf(call)} has a contract of the type ${labelOf(meant)}, but its name ${show(name)} means ${named ? labelOf(named) : 'no type that a scan has read'}.`,
      'Only the name counts at run time. Make the two agree; for a service under a name of its own, use token().',
    );
    return new ScanwireError('misnamed-contract', message, {
      file,
      line,
      service: type,
      class: named?.value,
    });
  });
}

function isSpeltRight({ name, type: { declaration, alias } }: ContractCall): boolean {
  return [declaration!.name, declaration!.qualifiedName, alias?.name].includes(name);
}

/** The named type itself, one of its supertypes, or a view of it such as `Mocked<Store>`. */
function standsFor(type: TypeRef, named: Declaration, { contents: { types } }: Plan): boolean {
  const meant = declarationOf(type)!;
  if (named.id === meant.id || isAssignable(declared(named), declared(meant), types)) return true;
  const isService = [...types.declarations()].some(({ id }) => id === meant.id);
  return !isService && argumentsOf(type).some((each) => declarationOf(each)?.id === named.id);
}

/** Whether a name that means no type is sound all the same, as in `contract<Logger>('AuditLogger')`. */
function isNameOfItsOwn(name: TypeRef, meant: Declaration, { contents, nodes }: Plan): boolean {
  const { index, types } = contents;
  const registered = new Set<unknown>(
    contents.registrations.filter(
      ({ service }) => attempt(() => types.identify(service)) === types.identify(name),
    ),
  );
  // A type that this wiring has never met belongs to another application in the package.
  if (registered.size === 0) return ![...types.declarations()].some(({ id }) => id === meant.id);
  const isTaken = nodes.some(({ edges }) => edges.some(({ to }) => registered.has(to.registration)));
  // Otherwise it was probably meant to take the place of what the type's consumers get.
  return isTaken || index.matches(declared(meant), undefined).length === 0;
}
