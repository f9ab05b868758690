import { markedInterfaces } from '../../model/assignability.js';
import { declarationHint, labelOf } from '../../model/declaration.js';
import type { ClassDescription, Declaration } from '../../model/declaration.js';
import { dependenciesOf } from '../../model/dependency.js';
import { LOST } from '../../model/doubts.js';
import { ScanwireError, count, withHints } from '../../model/errors.js';
import { lineage } from '../../model/lineage.js';
import { declarationOf, isContract, isToken } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import type { Candidate } from '../rules/candidate.js';
import { judge } from '../rules/filter.js';
import type { Test } from '../rules/filter.js';
import { RuleArguments } from '../rules/rule-arguments.js';
import { registers } from '../rules/scan-plan.js';
import type { Rule } from '../rules/scan-plan.js';

/** Where a type that was lost changes what a rule selects or registers. */
export function lostTypesOfRule(
  rule: Rule,
  candidates: readonly Candidate[],
  taken: ReadonlySet<Candidate>,
  types: () => TypeTable,
): ScanwireError[] {
  const namesTypes = rule.tests.some((test) => test.services);
  const compiled = candidates.flatMap((candidate) => {
    const { description } = candidate;
    const isChosen = taken.has(candidate);
    if (!isChosen && !namesTypes && !description.untyped) return [];
    // What a base class or an event implements is lost with its declaration file too.
    const above =
      (isChosen || namesTypes) && /\.d\.\w+$/.test(description.file ?? '') ? description.supertypes : [];
    const related = above.flatMap((each) => [each, ...(isChosen ? each.args : [])]).map(declarationOf);
    const lost = [description, ...related].find(isBare);
    return lost && needsTypesOf(rule, candidate, isChosen, types) ? lost : [];
  });
  return [
    ...(compiled[0] ? [missingDeclarations(rule, [...new Set(compiled)])] : []),
    ...missedNamesakes(rule, candidates, types),
  ];
}

function isBare(declaration: Declaration | undefined): declaration is ClassDescription {
  const facts = declaration as ClassDescription | undefined;
  return !!(facts?.untyped && facts.compiled);
}

/** Whether a rule needs to know something of a compiled class that only its types could have told. */
function needsTypesOf(rule: Rule, candidate: Candidate, isChosen: boolean, types: () => TypeTable): boolean {
  const { loaded, description } = candidate;
  const namesInterfaces = loaded && lineage(candidate.class).some((each) => markedInterfaces(each)[0]);
  if (!isChosen) {
    // Passed over, perhaps only because nothing shows what it implements.
    const readsTypes = (test: Test): unknown =>
      rule.call === 'addDecorators' && test === rule.tests.at(-1)
        ? description.parameters?.[0]
        : test.services?.some(
            (each) => isContract(each) || (isToken(each) && types().declarationOfClass(each)),
          );
    const others = rule.tests.filter((test) => !readsTypes(test));
    return !namesInterfaces && others.length < rule.tests.length && judge(others, candidate, types) === true;
  }
  if (!registers(rule)) return false;
  if (!namesInterfaces && rule.selectors.some((selector) => selector.readsTypes?.(candidate))) return true;
  const { parameters } = new RuleArguments(rule, types(), true).fill(candidate);
  // A parameter whose default is a literal took no service.
  const data = description.parameters?.filter((each) =>
    dependenciesOf([each]).some((part) => part.kind === 'unknown' && part.dataTypes),
  );
  const others = parameters.filter(({ name }) => !data?.some((each) => each.name === name));
  return dependenciesOf(others).some((each) => each.kind === 'unknown' && each.untyped);
}

function missingDeclarations(rule: Rule, descriptions: readonly ClassDescription[]): ScanwireError {
  const { file, line } = descriptions[0]!;
  const headline = `Rule ${rule.number} (${rule.call}) depends on types, and meets ${count(descriptions.length, 'class', 'classes')} compiled from TypeScript with no .d.ts:`;
  const hints = [
    ...descriptions.slice(0, 3).map(labelOf),
    declarationHint(descriptions),
    'If they need none, select them only by a rule that says as() and withArguments().',
  ];
  const classes = descriptions.map(({ name }) => name);
  return new ScanwireError(LOST.declarationFile, withHints(headline, ...hints), {
    rule: rule.number,
    file,
    line,
    classes,
  });
}

/** A warning for each class that `assignableTo(Base)` misjudges, since its `Base` is from a second copy of a package. */
function missedNamesakes(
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
      const headline = `${labelOf(description)} has another ${base.name} as its base than the one that rule ${rule.number} gives to assignableTo().`;
      const hint = `Its own is from a second copy of ${copy.package ?? copy.file}. Install one copy, or leave the class out with except().`;
      const facts = { rule: rule.number, service: base, file, line };
      return new ScanwireError(LOST.namesake, withHints(headline, hint), facts);
    });
  });
}
