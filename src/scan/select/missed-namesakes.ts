import { labelOf } from '../../model/declaration.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import type { TypeTable } from '../../model/type-table.js';
import type { Candidate } from '../rules/candidate.js';
import { judge } from '../rules/filter.js';
import type { Rule } from '../rules/scan-plan.js';

/** A warning for each class that `assignableTo(Base)` misjudges, since its `Base` is from a second copy of a package. */
export function missedNamesakes(
  rule: Rule,
  candidates: readonly Candidate[],
  types: () => TypeTable,
): ScanwireError[] {
  const bases = rule.tests
    .flatMap((test) => test.services ?? [])
    .filter((each) => typeof each === 'function');
  return bases.flatMap((base) => {
    const id = types().declarationOfClass(base)?.id;
    const others = rule.tests.filter((test) => !test.services?.includes(base));
    return candidates.flatMap((candidate) => {
      const { description, file, line } = candidate;
      const copy = description.supertypes.find(
        ({ name, declaration }) =>
          name === base.name &&
          (id ? declaration!.id === id : declaration!.external) &&
          types().identify(declaration!.value ?? base) !== types().identify(base),
      );
      if (!copy || candidate.abstract || typeof judge(others, candidate, types) === 'string') return [];
      const message = withHints(
        `${labelOf(description)} has another ${base.name} as its base than the one that rule ${rule.number} gives to assignableTo().`,
        `Its own is from a second copy of ${copy.package ?? copy.file}. Install one copy, or leave the class out with except().`,
      );
      return new ScanwireError('missed-namesake', message, { rule: rule.number, service: base, file, line });
    });
  });
}
