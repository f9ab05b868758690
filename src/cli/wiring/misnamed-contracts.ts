import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { isAssignable } from '../../model/assignability.js';
import { labelOf, placeOf } from '../../model/declaration.js';
import { ScanwireError, show, withHints } from '../../model/errors.js';
import { TypeReference, declarationOf, declared } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { attempt } from '../../project/files.js';
import { readContractCalls } from '../../reader/contract-calls.js';
import type { ContractCall } from '../../reader/contract-calls.js';
import { sourceFilesAround } from '../project-files.js';
import { unlessAmbiguous } from './naming.js';

/** Finds `contract<Store>('Repo')`: an editor renames the type and leaves the text, which is all that counts at run time. */
export function misnamedContracts(module: string, types: TypeTable): ScanwireError[] {
  const files = sourceFilesAround(module).filter((file) =>
    attempt(() => readFileSync(file))?.includes('contract'),
  );
  return readContractCalls(dirname(module), files).flatMap((call) => {
    const { file, line, name, from, type } = call;
    const meant = type.declaration!;
    const named = declarationOf(unlessAmbiguous(() => types.bind(new TypeReference(name, from))));
    // One of JavaScript's own types cannot be renamed, so another name for it is chosen on purpose.
    if (meant.global || (isSpeltRight(call) && (!from || !named))) return [];
    if (named && (named.id === meant.id || isAssignable(declared(named), declared(meant), types))) return [];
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
