import { ScanwireError, show, withHints } from '../../../model/errors.js';
import type { Wanted } from '../host/host-container.js';
import { fingerprint } from '../state/process-wide.js';
import type { BindingPlan } from './binding-plan.js';

/** Two services may share an identifier only on purpose, and only if at most one of them is bound. */
export function identifierClashes({ pending, known, bindingSets }: BindingPlan): ScanwireError[] {
  const { host, identifiers } = pending;
  const placeOf = (wanted: Wanted): string => {
    const { id, key } = identifiers.addressOf(wanted);
    return `${fingerprint(id)} ${fingerprint(key)}`;
  };
  // A list is named after its service. When two services clash so do their lists, and one report is enough.
  const isToldAlready = (lists: readonly Wanted[]): boolean => {
    const singles = lists.map(({ type, key }) => ({ type, key }));
    const areKnown = lists.every((each, at) => each.list && known.has(identifiers.textOf(singles[at]!)));
    return areKnown && new Set(singles.map(placeOf)).size === 1;
  };
  const problems: ScanwireError[] = [];
  const owners = new Map<string, [text: string, wanted: Wanted][]>();
  for (const [text, wanted] of known) {
    const place = placeOf(wanted);
    const others = owners.get(place) ?? [];
    owners.set(place, [...others, [text, wanted]]);
    const [, rival] =
      others.find(
        ([otherText, other]) =>
          (bindingSets.has(text) && bindingSets.has(otherText)) ||
          !(identifiers.mappedId(wanted) ?? identifiers.mappedId(other)),
      ) ?? [];
    if (!rival || isToldAlready([rival, wanted])) continue;
    const { id } = identifiers.addressOf(wanted);
    const message = withHints(
      `${identifiers.placedLabel(rival)} and ${identifiers.placedLabel(wanted)} would both be ${show(id)} in ${host.name}.`,
      `Give one of them another identifier, with the ${host.identify ? '"name" or ' : ''}"identifiers" option.`,
    );
    problems.push(
      new ScanwireError('name-clash', message, { identifier: id, services: [rival.type, wanted.type] }),
    );
  }
  return problems;
}
