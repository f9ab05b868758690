import { declarationFor, fits } from '../../model/assignability.js';
import { CONSTRAINT_HINT } from '../../model/constraints.js';
import { declarationHint, labelOf } from '../../model/declaration.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { isNear } from '../../model/near-names.js';
import type { Decoration, Registration } from '../../model/registration.js';
import { unmetByServices } from '../../model/service-conditions.js';
import { nameOf, plainService } from '../../model/service.js';
import type { Service } from '../../model/service.js';
import type { Changes, DecorationRequest, Transaction } from '../../model/target.js';
import { wrappedServices } from '../../model/wrapping.js';
import type { Candidate } from '../rules/candidate.js';
import { marksFor } from '../rules/class-marks.js';
import { aboutServices } from '../rules/conditions.js';
import type { Rule } from '../rules/scan-plan.js';
import { keepingProblems } from '../select/problems.js';
import type { ClassSettings, RuleProposals } from './proposals.js';
import type { ScanRun } from './scan-run.js';

/** Applies an `addDecorators` rule, its last class outermost. Gives, for each class, the layer that was there already. */
export function applyDecorators(run: ScanRun, { rule, settings }: RuleProposals): (Decoration | undefined)[] {
  return settings.map((each) => keepingProblems(run.problems, () => applyDecorator(run, rule, each)));
}

/** Applies one decorator class. If it already wrapped all its registrations, gives that earlier layer, whose settings stay. */
function applyDecorator(run: ScanRun, rule: Rule, settings: ClassSettings): Decoration | undefined {
  const outcome: LayerOutcome = {};
  const { transaction } = run;
  const { types } = transaction;
  const { candidate, parameters, args } = settings;
  const { class: type, ownMarks } = candidate;
  const skip = (reason: string): void => run.skip(rule, candidate, 'nothing-to-decorate', reason);
  const wrapped = wrappedServices(type, parameters, types);
  if (wrapped.length === 0) skip('withArguments() fills the parameter that it would decorate through');
  for (const service of wrapped.map(plainService)) {
    for (const mark of marksFor(service, ownMarks.services, types)) {
      const conditions = [...aboutServices(rule.conditions), mark.when ?? true];
      const off = run.unmet(conditions, candidate);
      const conditional = run.conditional(rule, candidate, off ? [] : conditions);
      const unmet = off ?? unmetByServices(conditional.conditions, transaction.has);
      const key = settings.key ?? mark.key ?? undefined;
      const lifetime = mark.lifetime ?? ownMarks.lifetime ?? settings.lifetime;
      const change = decorating({ service, class: type, args, key, lifetime }, outcome);
      const decorated = run.onBehalfOf(candidate, () =>
        conditional.conditions.length > 0
          ? transaction.when(conditional, unmet, change)
          : !off && change(transaction),
      );
      if (unmet) run.skip(rule, candidate, 'condition', unmet);
      if (unmet ?? decorated) continue;
      if (!rule.optional) throw nothingToDecorate(rule, candidate, service, transaction);
      skip(`nothing is registered as ${nameOf(service)}`);
    }
  }
  return outcome.hasAdded ? undefined : outcome.earlier;
}

interface LayerOutcome {
  /** The first layer of the class that was there already. */
  earlier?: Decoration;
  hasAdded?: boolean;
}

/** The target keeps these functions, so they are made where they cannot keep the run alive. */
function decorating(request: DecorationRequest, outcome: LayerOutcome): (target: Changes) => unknown {
  // A second scan, or a second rule, must not add the same layer again.
  const when = ({ decorators }: Registration): boolean => {
    const layer = decorators.find((each) => each.class === request.class);
    outcome.earlier ??= layer;
    outcome.hasAdded ||= !layer;
    return !layer;
  };
  // What came after an earlier scan's rule, and before this one, gets this one's arguments and lifetime.
  const takesOver = (layer: Decoration): boolean =>
    layer.class === request.class && !!layer.inherited && (outcome.hasAdded = true);
  // Where the rule is not optional, finding nothing undoes the whole scan.
  return (target) => target.decorate({ ...request, when, takesOver, optional: true });
}

function nothingToDecorate(
  rule: Rule,
  { description, class: type }: Candidate,
  service: Service,
  { services, types }: Transaction,
): ScanwireError {
  const isKeyed = (each: Registration): boolean =>
    each.key !== undefined && fits(service, each.service, types);
  const near = [...services].find(
    (each) =>
      isNear(each.service.name, service.name) && types.identify(each.service) !== types.identify(service),
  );
  const placed = (type: Service): string => labelOf(declarationFor(type, types) ?? type);
  const message = withHints(
    `${labelOf(description)} has nothing to decorate: nothing is registered as ${nameOf(service)}.`,
    near &&
      `It means ${placed(service)}, while ${placed(near.service)} is registered: check the name and the imports.`,
    [...services].some(isKeyed) && 'To wrap a registration that has a key, give the rule withKey().',
    description.constraints && CONSTRAINT_HINT,
    declarationHint([...types.descriptions()].filter((each) => each.compiled)),
    `Register it before or in this scan, narrow rule ${rule.number}, or add .optional().`,
  );
  return new ScanwireError('nothing-to-decorate', message, { service, class: type, rule: rule.number });
}
