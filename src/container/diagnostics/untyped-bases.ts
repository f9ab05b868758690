import { labelOf } from '../../model/declaration.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { declarationOf } from '../../model/service.js';
import type { Contents } from '../collection/contents.js';
import { describeRequest, getsNothing } from './requests.js';
import type { PlannedRequest } from './requests.js';

/** A base class is a service only if it is abstract, which a package without declaration files cannot show. */
export function untypedBases(requests: readonly PlannedRequest[], contents: Contents): ScanwireError[] {
  return requests.flatMap((request) => {
    const base = declarationOf(request.type);
    if (request.form !== 'list' || !base?.trusted || !getsNothing(request, contents)) return [];
    const subclass = [...contents.types.descriptions()].find(({ value }) =>
      Object.prototype.isPrototypeOf.call(base.value ?? {}, value!),
    );
    if (!subclass) return [];
    const [text, facts] = describeRequest(request, contents);
    const message = withHints(
      `${text}, and gets nothing, though ${labelOf(subclass)} extends it.`,
      `No types were found for ${base.package}, so ${base.name} is not known to be abstract.`,
      `Compile it with "declaration": true and deploy its .d.ts files, use a catalog, or say as(${base.name}) in the rule.`,
    );
    return new ScanwireError('missing-declarations', message, facts);
  });
}
