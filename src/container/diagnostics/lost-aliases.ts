import { ScanwireError, withHints } from '../../model/errors.js';
import { declarationOf } from '../../model/service.js';
import type { Contents } from '../collection/contents.js';
import { classLabel } from '../collection/labels.js';
import { isOnlyTrusted, specifierOf, trustHint } from './declarations.js';
import type { PlannedRequest } from './requests.js';

/**
 * A class is registered as a type that no one takes, from a "package" that is not installed and looks like a part
 * of the project. What that type extends is unknown, so the class may be missing from any list.
 */
export function lostAliases(
  requests: readonly PlannedRequest[],
  { registrations, types }: Contents,
): ScanwireError[] {
  if (types.isEmpty || !requests.some(({ form }) => form)) return [];
  const suspects = registrations.filter(
    ({ service, origin }) => origin && isOnlyTrusted(declarationOf(service)),
  );
  if (suspects.length === 0) return [];
  const taken = new Set(requests.map(({ type }) => declarationOf(type)?.id));
  const extendsTaken = [...types.declarations()].filter((each) =>
    each.supertypes.some((above) => taken.has(above.declaration!.id)),
  );

  return suspects.flatMap(({ service, class: type }) => {
    const declaration = declarationOf(service)!;
    const specifier = specifierOf(declaration);
    const seemsOurs =
      specifier !== declaration.package ||
      /\.[cm]?js$/.test(specifier) ||
      extendsTaken.some(({ name }) => name === service.name);
    // A namesake among the class's own types shows that the author told the two apart.
    const isToldApart = types
      .describe(type!)
      ?.supertypes.some((each) => each.name === service.name && each.file);
    if (declaration.location || isToldApart || taken.has(declaration.id) || !seemsOurs) return [];
    const message = withHints(
      `${classLabel(type!, types)} is registered as ${service.name}, but what that extends is unknown, so a list may lack it:`,
      trustHint(declaration),
      'If it is a package, leave it out with a test in asImplementedInterfaces().',
    );
    const { file, line } = types.describe(type!) ?? {};
    return new ScanwireError('unfollowed-supertype', message, { class: type, service, file, line });
  });
}
