import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Plan } from '../../container/internal.js';
import { isAssignable } from '../../model/assignability.js';
import { labelOf, placeOf } from '../../model/declaration.js';
import { ScanwireError, show, withHints } from '../../model/errors.js';
import { TypeReference, declarationOf, declared } from '../../model/service.js';
import type { Declaration, TypeRef } from '../../model/service.js';
import { attempt } from '../../project/files.js';
import { readContractCalls } from '../../reader/contract-calls.js';
import type { ContractCall } from '../../reader/contract-calls.js';
import { sourceFilesAround } from '../shared/source-files.js';

/** Finds `contract<Store>('Repo')`: an editor renames the type and leaves the text, which is all that counts at run time. */
export function misnamedContracts(module: string, plan: Plan): ScanwireError[] {
  const { types } = plan.contents;
  // Where no scan has read a type, every contract is only a name.
  if ([...types.declarations()].length === 0) return [];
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

/** Whether the named service fits the contract's type, or nothing shows that it does not. */
function standsFor(type: TypeRef, named: Declaration, plan: Plan): boolean {
  const { types, index } = plan.contents;
  const meant = declarationOf(type)!;
  if (named.id === meant.id || isAssignable(declared(named), declared(meant), types)) return true;
  // A cast to what is registered, as in `contract<SqlStore>('Store')`.
  const served = index.matches(declared(named), undefined).map(({ registration }) => registration.class);
  if (served[0] && served.every((each) => each && isAssignable(each, declared(meant), types))) return true;
  // A type of another application, a test's fake, or a view such as `Mocked<Store>`.
  return !isOfWiring(meant, plan);
}

/** Whether a scanned file declares the type, a scanned class names it, or it is registered. */
function isOfWiring({ id, name }: Declaration, { contents }: Plan): boolean {
  const { types, scans, registrations } = contents;
  return (
    [...types.declarations()].some((each) => each.id === id) ||
    registrations.some(({ service }) => service.name === name) ||
    scans.some((scan) => scan.typeNames().includes(name))
  );
}

/** Whether a name that means no type is sound all the same, as in `contract<Logger>('AuditLogger')`. */
function isNameOfItsOwn(name: TypeRef, meant: Declaration, plan: Plan): boolean {
  const { contents, nodes } = plan;
  const { index, types } = contents;
  const registered = new Set<unknown>(
    contents.registrations.filter(
      ({ service }) => attempt(() => types.identify(service)) === types.identify(name),
    ),
  );
  // A type that this wiring has never met belongs to another application in the package.
  if (registered.size === 0) return !isOfWiring(meant, plan);
  const isTaken = nodes.some(({ edges }) => edges.some(({ to }) => registered.has(to.registration)));
  // Otherwise it was probably meant to take the place of what the type's consumers get.
  return isTaken || index.matches(declared(meant), undefined).length === 0;
}
