import { ScanwireError, show, withHints } from '../../../model/errors.js';
import { didYouMean, isSlip } from '../../../model/near-names.js';
import { declarationOf, isContract } from '../../../model/service.js';
import type { Class, TypeRef } from '../../../model/service.js';
import { claimedPosition } from '../host/claims.js';
import { isBoundAt } from '../host/host-container.js';
import type { Wanted } from '../host/host-container.js';
import { wantedLabel } from '../state/identifier-option.js';
import type { IdentifierOption, Mapping } from '../state/identifier-option.js';
import type { PendingScan } from '../state/pending-scan.js';
import type { BindingPlan } from './binding-plan.js';

/** The warnings about a valid plan, without those that an earlier scan into the container gave. */
export function warningsOf(plan: BindingPlan, { mappings }: IdentifierOption): ScanwireError[] {
  const { graph, pending } = plan;
  const { warned } = pending.state;
  const warnings = [
    ...graph.analysis.warnings.filter(
      (each) => !isKnownToHost(each, pending) && !mayBeAppliedByHost(each, plan),
    ),
    ...unusedIdentifiers(plan, mappings),
  ];
  return warnings.filter(({ message }) => !warned.has(message) && warned.add(message));
}

/** A name that has an identifier is a service of the container, which code outside the scan may bind or take. */
function isKnownToHost({ code, service }: ScanwireError, { identifiers, state }: PendingScan): boolean {
  if (code !== 'unknown-contract') return false;
  const wanted = { type: service as TypeRef };
  return state.byHand.has(identifiers.textOf(wanted)) || identifiers.mappedId(wanted) !== undefined;
}

/** The container's own bindings can apply a decorator too: by a token on its inner parameter, or in a factory. */
function mayBeAppliedByHost(warning: ScanwireError, { graph, pending }: BindingPlan): boolean {
  if (warning.code !== 'unapplied-decorator') return false;
  const { host, identifiers } = pending;
  const { scans, types, index } = graph.contents;
  const type = warning.class as Class;
  const { service, parameter } = scans
    .flatMap((scan) => scan.decorators ?? [])
    .find(({ description }) => description.value === type)!;
  const inner = types.describe(type)?.parameters?.find(({ name }) => name === parameter);
  // Where the service has an identifier, the token is most likely that, and so leads to the bare object.
  if (inner && claimedPosition(inner) !== undefined && identifiers.mappedId({ type: service }) === undefined)
    return true;
  const wrapped = [service, ...index.family(service, undefined).flatMap((each) => each.class ?? [])];
  return !!host.mayApply?.(
    type,
    wrapped.map((each) => identifiers.peek({ type: each })?.id),
  );
}

/**
 * Several scans may share one mapping, and it may hold names that only code outside them uses. So an entry that
 * matches nothing is a mistake only when a service looks meant by it, or when no entry does anything at all.
 */
function unusedIdentifiers(
  { asked, graph, known, pending }: BindingPlan,
  mappings: readonly Mapping[],
): ScanwireError[] {
  const { host, identifiers } = pending;
  const { scans, types } = graph.contents;
  if (mappings.length === 0) return [];
  const services = [...known.values()].filter(({ list }) => !list);
  const unmapped = services.filter((each) => !identifiers.mappedId(each));
  const matchedByName = new Set(services.map(({ type }) => identifiers.mappingByName(type)));
  const isUsed = (wanted: Wanted): boolean =>
    asked.has(identifiers.textOf(wanted)) || graph.winners(wanted).some((node) => !graph.isBoundByHand(node));
  const unused = mappings.filter((mapping) => {
    const [wanted] = mapping;
    const { type, key } = wanted;
    if (matchedByName.has(mapping) || isUsed(wanted)) return false;
    if (key !== undefined) return true;
    return isContract(type) && !declarationOf(types.bind(type));
  });
  if (unused.length === 0 || scans.some((scan) => scan.cameUpEmpty || scan.failures[0])) return [];
  const isWhollyUnused =
    unused.length === mappings.length &&
    !mappings.some(([, id]) => isBoundAt(host, { id })) &&
    unmapped.some(({ type }) => isContract(type) && declarationOf(type)?.kind !== 'class');
  return unused.flatMap(([wanted, id]) => {
    const isRead =
      wanted.key === undefined &&
      !(wanted.type as { from?: string }).from &&
      scans.some((scan) => scan.typeNames().includes(wanted.type.name));
    if (isRead || host.has(id)) return [];
    const near = [...new Set(unmapped.filter((each) => looksMeant(wanted, each)).map(wantedLabel))];
    if (near.length === 0 && !isWhollyUnused) return [];
    const message = withHints(
      `The identifier ${show(id)} is given to ${wantedLabel(wanted)}, which nothing registers or takes.`,
      didYouMean(near),
      'Correct the entry of "identifiers". If it is meant, register that identifier before the scan, or leave it out of this one.',
    );
    return new ScanwireError('unused-identifier', message, {
      service: wanted.type,
      key: wanted.key,
      identifier: id,
      near,
    });
  });
}

function looksMeant(given: Wanted, service: Wanted): boolean {
  const isAlike = (one: unknown, other: unknown): boolean =>
    one === other || (typeof one === 'string' && typeof other === 'string' && isSlip(one, other));
  return isAlike(given.type.name, service.type.name) && isAlike(given.key, service.key);
}
