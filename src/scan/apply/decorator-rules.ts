import { fits } from '../../model/assignability.js';
import { labelOf } from '../../model/declaration.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import type { Registration, Registrations } from '../../model/registration.js';
import { nameOf, plainService } from '../../model/service.js';
import { wrappedServices } from '../../model/wrapping.js';
import type { Candidate } from '../rules/candidate.js';
import { aboutServices, unmetByServices, unmetInContext } from '../rules/conditions.js';
import { marksFor, settingsOf } from './proposals.js';
import type { Rule } from '../rules/scan-plan.js';
import type { ScanRun } from './scan-run.js';

/** Applies an `addDecorators` rule: its classes in order, the last outermost. */
export function applyDecorators(run: ScanRun, rule: Rule, candidates: readonly Candidate[]): void {
  const { transaction } = run;
  const { types } = transaction;
  for (const { candidate, parameters, args, ...ruled } of settingsOf(rule, candidates, types)) {
    const { class: type, ownMarks } = candidate;
    const wrapped = wrappedServices(type, parameters, types);
    if (wrapped.length === 0)
      run.skip(
        rule,
        candidate,
        'nothing-to-decorate',
        'withArguments() fills the parameter that it would decorate through',
      );
    for (const service of wrapped.map(plainService)) {
      for (const mark of marksFor(service, ownMarks.services, types)) {
        const conditions = [...aboutServices(rule.conditions), mark.when ?? true];
        const unmet =
          unmetInContext(conditions, run.context) ??
          unmetByServices(aboutServices(conditions), transaction.has);
        if (unmet) {
          run.skip(rule, candidate, 'condition', unmet);
          continue;
        }
        transaction.actFor?.(candidate.plugin);
        const decorated = transaction.decorate({
          service,
          class: type,
          args,
          key: ruled.key ?? mark.key ?? undefined,
          lifetime: mark.lifetime ?? ownMarks.lifetime ?? ruled.lifetime,
          // A second scan, or a second rule, must not add the same layer again.
          when: (registration) => !registration.decorators.some((layer) => layer.class === type),
        });
        transaction.actFor?.(undefined);
        if (decorated) continue;
        const reason = `nothing is registered as ${nameOf(service)}`;
        if (rule.optional) run.skip(rule, candidate, 'nothing-to-decorate', reason);
        else {
          const headline = `${labelOf(candidate.description)} has nothing to decorate: ${reason}.`;
          const hint = `Register it before or in this scan, narrow rule ${rule.number}, or add .optional().`;
          const isKeyed = (each: Registration): boolean =>
            each.key !== undefined && fits(service, each.service, types);
          const more = [
            [...(transaction.services as Registrations)].some(isKeyed) &&
              'To wrap a registration that has a key, give the rule withKey().',
            candidate.description.constraints &&
              'A type argument meets its constraints only by naming them in "extends" or "implements".',
          ];
          throw new ScanwireError('nothing-to-decorate', withHints(headline, ...more, hint), {
            service,
            class: type,
            rule: rule.number,
          });
        }
      }
    }
  }
}
