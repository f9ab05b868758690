import { ScanwireError, show, withHints } from '../../../model/errors.js';
import { didYouMean, isNear } from '../../../model/near-names.js';
import { declarationOf, isContract } from '../../../model/service.js';
import { isBoundAt } from '../host/host-container.js';
import type { Wanted } from '../host/host-container.js';
import { wantedLabel } from '../state/identifier-option.js';
import type { IdentifierOption, Mapping } from '../state/identifier-option.js';
import type { BindingPlan } from './binding-plan.js';

/** The warnings about a valid plan, without those that an earlier scan into the container gave. */
export function warningsOf(plan: BindingPlan, { mappings }: IdentifierOption): ScanwireError[] {
  const { graph, pending } = plan;
  const { warned } = pending.state;
  const warnings = [
    ...graph.analysis.warnings,
    ...lostDefaultScope(plan),
    ...unusedIdentifiers(plan, mappings),
    ...unusedOption(plan),
  ];
  return warnings.filter(({ message }) => !warned.has(message) && warned.add(message));
}

function lostDefaultScope({ graph, pending }: BindingPlan): ScanwireError[] {
  const { host, withoutLifetime } = pending;
  const nodes = graph.nodes.filter((node) => !node.unowned && withoutLifetime.has(node.class!));
  const scope = nodes.length > 0 && host.defaultScope?.();
  if (!scope) return [];
  const classes = [...new Set(nodes.map((node) => node.class))];
  const subject =
    graph.labelOf(nodes[0]!) + (classes.length > 1 ? ` and ${classes.length - 1} more are` : ' is');
  const message = withHints(
    `${subject} transient, since no lifetime is named, although ${host.name}'s defaultScope is ${scope}.`,
    'Say which is meant, with withSingletonLifetime() or withTransientLifetime().',
  );
  return [new ScanwireError('default-scope-lost', message, { container: host.name, scope, classes })];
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
  if (mappings.length === 0 || scans.some((scan) => scan.cameUpEmpty)) return [];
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
  const isWhollyUnused =
    unused.length === mappings.length &&
    !mappings.some(([, id]) => isBoundAt(host, { id })) &&
    unmapped.some(({ type }) => isContract(type) && declarationOf(type)?.kind !== 'class');
  return unused.flatMap(([wanted, id]) => {
    const isRead =
      wanted.key === undefined &&
      !(wanted.type as { from?: string }).from &&
      scans.some((scan) => scan.typeNames().includes(wanted.type.name));
    if (isRead) return [];
    const near = [...new Set(unmapped.filter((each) => looksMeant(wanted, each)).map(wantedLabel))];
    if (near.length === 0 && !isWhollyUnused) return [];
    const message = withHints(
      `The identifier ${show(id)} is given to ${wantedLabel(wanted)}, which nothing registers or takes.`,
      didYouMean(near),
      'Correct the entry of "identifiers", or give it to the scan that needs it.',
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
  if (!isNear(given.type.name, service.type.name)) return false;
  if (given.key === undefined) return service.key === undefined;
  return typeof given.key === 'string' && typeof service.key === 'string' && isNear(given.key, service.key);
}

function unusedOption({ graph, pending: { host } }: BindingPlan): ScanwireError[] {
  const [option, reason] = host.unusedOption?.(graph.nodes.flatMap((node) => node.class ?? [])) ?? [];
  if (!option || graph.contents.scans.some((scan) => scan.cameUpEmpty)) return [];
  const message = withHints(
    `The option "${option}" does nothing: ${reason}.`,
    'Widen the rule, or leave the option out.',
  );
  return [new ScanwireError('unused-option', message, { container: host.name, option })];
}
