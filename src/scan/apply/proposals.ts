import { isAssignable, supertypesOfClass } from '../../model/assignability.js';
import type { Condition } from '../../model/condition.js';
import { labelOf, lacksDeclarationFile } from '../../model/declaration.js';
import type { Parameter } from '../../model/dependency.js';
import { ScanwireError, show, withHints } from '../../model/errors.js';
import type { ServiceOptions } from '../../model/mark-store.js';
import { constructorParameters, withNamedArguments } from '../../model/parameters.js';
import type { NamedArguments } from '../../model/provider.js';
import { NO_DECORATORS, requireLifetime, sameKey } from '../../model/registration.js';
import type { ClassRegistration, DuplicateStrategy, Lifetime, Origin } from '../../model/registration.js';
import { nameOf } from '../../model/service.js';
import type { Service } from '../../model/service.js';
import type { SkipCode } from '../../model/target.js';
import type { TypeTable } from '../../model/type-table.js';
import { directDependencies, sameType, wrappedAmong } from '../../model/wrapping.js';
import type { Candidate } from '../rules/candidate.js';
import type { Rule, Selector } from '../rules/scan-plan.js';
import { MARKED, SELF, servicesOfMark } from '../rules/selectors.js';

/** A registration that a rule wants, before conditions and the duplicate strategy have had their say. */
export interface Proposal {
  readonly candidate: Candidate;
  /** Its origin is filled in when it is proposed to the target. */
  readonly registration: ClassRegistration & { origin: Origin | undefined };
  readonly strategy: DuplicateStrategy;
  readonly conditions: readonly Condition[];
}

/** A rule's settings, worked out for one class. */
export interface Settings {
  readonly candidate: Candidate;
  readonly lifetime: Lifetime | undefined;
  readonly key: unknown;
  readonly args: NamedArguments | undefined;
  readonly parameters: readonly Parameter[];
}

/** Each class takes the rule's arguments that it has parameters for. One that no class takes is a mistake. */
export function settingsOf(rule: Rule, candidates: readonly Candidate[], types: TypeTable): Settings[] {
  const unused = new Set(Object.keys(rule.args ?? {}));
  const all = candidates.map((candidate): Settings => {
    const { class: type } = candidate;
    const accepted = new Set<string>();
    const own = constructorParameters(type, types, undefined, Boolean(rule.args));
    const parameters = rule.args ? withNamedArguments(own, rule.args, accepted) : own;
    for (const name of accepted) unused.delete(name);
    return {
      candidate,
      parameters,
      lifetime: rule.lifetime && requireLifetime('withLifetime', rule.lifetime(type, candidate)),
      key: rule.key?.(type, candidate) ?? undefined,
      args:
        accepted.size > 0
          ? Object.fromEntries([...accepted].map((name) => [name, rule.args![name]]))
          : undefined,
    };
  });
  const [argument] = unused;
  if (argument === undefined || candidates.length === 0) return all;
  const message = `Rule ${rule.number} was given the argument "${argument}", but none of its classes has a parameter of that name.`;
  throw new ScanwireError('unknown-argument', message, { rule: rule.number, argument });
}

const NO_MARK: readonly ServiceOptions[] = [{}];

/** In order of selector, class and service. `skip` hears of each class or service that is left out. */
export function proposalsOf(
  rule: Rule,
  candidates: readonly Candidate[],
  types: TypeTable,
  skip: (candidate: Candidate, code: SkipCode, reason: string) => void,
): Proposal[] {
  const selectors = rule.selectors.length > 0 ? rule.selectors : [SELF];
  const settings = settingsOf(rule, candidates, types);
  const proposals: Proposal[] = [];
  const served = new Map<Candidate, Service[]>(candidates.map((candidate) => [candidate, []]));
  for (const selector of selectors) {
    if (selector === MARKED) for (const candidate of candidates) assertDistinctMarks(candidate, types);
    for (const ruled of settings) {
      const { candidate } = ruled;
      const done = served.get(candidate)!;
      for (const service of selector.services(candidate, types)) {
        if (done.some((other) => sameType(other, service, types))) continue;
        done.push(service);
        const wrapped = wrappedAs(service, ruled, types);
        for (const mark of marksFor(service, candidate.ownMarks.services, types)) {
          const proposal = proposalOf(rule, ruled, service, mark);
          if (!wrapped || proposal.registration.key !== undefined) proposals.push(proposal);
          else
            skip(
              candidate,
              'decorator',
              `it takes the ${nameOf(wrapped)} that it implements, ${SO_A_DECORATOR}`,
            );
        }
      }
    }
  }
  for (const [candidate, services] of served) {
    if (services.length === 0) skip(candidate, 'no-service', whyNone(candidate, selectors));
  }
  return proposals;
}

const SO_A_DECORATOR = 'so it is a decorator: apply it with decorate() or addDecorators()';

/** The service, or a subtype of it, that the class decorates. `as` counts as implementing. */
function wrappedAs(
  service: Service,
  { candidate, parameters }: Settings,
  types: TypeTable,
): Service | undefined {
  if (service === candidate.class) return undefined;
  if (directDependencies(parameters).length === 0) return undefined;
  const implemented = [...supertypesOfClass(candidate.class, types), service];
  return wrappedAmong(implemented, parameters, types).find((each) => isAssignable(each, service, types));
}

function proposalOf(rule: Rule, ruled: Settings, service: Service, mark: ServiceOptions): Proposal {
  const { candidate, args } = ruled;
  const { ownMarks } = candidate;
  const ofOtherMarks = mark === NO_MARK[0] ? onlyLifetime(ownMarks.services) : undefined;
  const lifetime = mark.lifetime ?? ownMarks.lifetime ?? ofOtherMarks ?? ruled.lifetime ?? 'transient';
  const eager = rule.eager || mark.eager;
  if (eager && lifetime !== 'singleton') throw notSingleton(candidate, lifetime);
  const key = ruled.key ?? mark.key ?? undefined;
  const { primary } = mark;
  return {
    candidate,
    registration: {
      kind: 'class',
      service,
      class: candidate.class,
      lifetime,
      key,
      args,
      primary,
      eager,
      decorators: NO_DECORATORS,
      origin: undefined,
    },
    strategy: rule.strategy ?? mark.onDuplicate ?? 'append',
    conditions: mark.when === undefined ? [] : [mark.when],
  };
}

/** The marks that name the service, or else those that name none. */
export function marksFor(
  service: Service,
  marks: readonly ServiceOptions[],
  types: TypeTable,
): readonly ServiceOptions[] {
  if (marks.length === 0) return NO_MARK;
  const naming = marks.filter((mark) =>
    [mark.as ?? []].flat().some((each) => sameType(each, service, types)),
  );
  const general = marks.filter(
    (mark) => !mark.as && !naming.some((other) => sameKey(other.key ?? null, mark.key ?? null)),
  );
  return naming.length + general.length > 0 ? [...naming, ...general] : NO_MARK;
}

function onlyLifetime(marks: readonly ServiceOptions[]): Lifetime | undefined {
  if (marks.length === 0) return undefined;
  const lifetimes = new Set(marks.flatMap((mark) => mark.lifetime ?? []));
  return lifetimes.size === 1 ? [...lifetimes][0] : undefined;
}

function whyNone({ description }: Candidate, selectors: readonly Selector[]): string {
  const isCompiled = lacksDeclarationFile(description);
  return (
    selectors.map((selector) => selector.whyNone).join(', and ') +
    (isCompiled ? ' (its file has no .d.ts beside it)' : '')
  );
}

function assertDistinctMarks(candidate: Candidate, types: TypeTable): void {
  const seen: { service: Service; key: unknown }[] = [];
  for (const mark of candidate.ownMarks.services) {
    const key = mark.key ?? undefined;
    for (const service of servicesOfMark(mark, candidate, types)) {
      if (seen.some((other) => sameKey(other.key, key) && sameType(other.service, service, types))) {
        const headline = `${labelOf(candidate.description)} is marked twice as ${nameOf(service)}${key === undefined ? '' : ` with the key ${show(key)}`}.`;
        throw new ScanwireError(
          'invalid-mark',
          withHints(headline, 'Remove one mark, or give them different keys.'),
          { class: candidate.class, service, key },
        );
      }
      seen.push({ service, key });
    }
  }
}

function notSingleton({ description, class: type }: Candidate, lifetime: Lifetime): ScanwireError {
  return new ScanwireError(
    'invalid-mark',
    `${labelOf(description)} is ${lifetime}, but only a singleton can be eager.`,
    { class: type, lifetime },
  );
}
