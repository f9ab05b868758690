import { ScanwireError, messageOf, show, withHints } from '../../../model/errors.js';
import type { Wanted } from '../host/host-container.js';
import { placedLabel, wantedLabel } from '../state/identifiers.js';
import type { BindingPlan } from '../plan/binding-plan.js';
import type { PlannedBinding, BindingSet } from '../state/adapter-state.js';
import { fingerprint } from '../state/process-wide.js';
import { unsupported } from '../host/refusal.js';

/** The difference between what earlier scans bound and a plan. Nothing happens until `release` and `apply`. */
export class BindingChanges {
  readonly problems: ScanwireError[] = [];
  readonly #bindingSets = new Map<string, BindingSet>();
  readonly #removed: PlannedBinding[] = [];
  /** Those under private identifiers, then those that users know. */
  readonly #added: readonly [PlannedBinding[], PlannedBinding[]] = [[], []];

  constructor(private readonly plan: BindingPlan) {
    const earlier = plan.pending.state.bindingSets;
    for (const [text, set] of plan.bindingSets) this.#compare(text, earlier.get(text), set);
    for (const [text, set] of earlier) {
      if (plan.bindingSets.has(text)) continue;
      if (set.registered || set.entries.every((entry) => entry.remove)) this.#compare(text, set, undefined);
      else this.#bindingSets.set(text, set);
    }
    this.#findClashes();
  }

  /** Comes before `apply`. The container deactivates what it lets go of, which may take time, and may fail. */
  async release(): Promise<void> {
    const { instances, host } = this.plan;
    try {
      for (const evict of instances.evictions.values()) await evict();
      for (const entry of this.#removed) await entry.remove?.();
    } catch (cause) {
      const message = withHints(
        `${host.name} failed to deactivate a service that the scan replaces: ${messageOf(cause)}`,
        'Nothing was registered, but what was deactivated before it stays removed.',
        'Finish scanning before you resolve it.',
      );
      throw new ScanwireError('deactivation-failed', message, { container: host.name, cause });
    }
  }

  apply(): void {
    const { pending, gaps, instances, host } = this.plan;
    const bind = (entry: PlannedBinding): void => {
      const remove = host.bind(entry.part);
      if (host.several && typeof remove === 'function') entry.remove = remove as () => unknown;
    };
    const [hidden, known] = this.#added;
    // A container that takes no singletons here says so at the first, while it is still unchanged.
    const rank = (entry: PlannedBinding): number => Number(entry.part.lifetime !== 'singleton');
    hidden.toSorted((one, other) => rank(one) - rank(other)).forEach(bind);
    for (const move of instances.moves) move();
    known.forEach(bind);
    for (const [type, ids] of gaps) if (ids.size > 0) host.complete!(type, ids);
    pending.state.bindingSets = this.#bindingSets;
  }

  #compare(text: string, earlier: BindingSet | undefined, set: BindingSet | undefined): void {
    const { instances, host } = this.plan;
    const [old, fresh] = [earlier?.entries ?? [], set?.entries ?? []];
    const isEvicted = earlier && instances.evictions.has(earlier.address.id);
    let kept = 0;
    while (!isEvicted && old[kept] && fresh[kept] && canStay(old[kept]!, fresh[kept]!)) kept++;
    const dropped = old.slice(kept);
    if (set) this.#bindingSets.set(text, { ...set, entries: [...old.slice(0, kept), ...fresh.slice(kept)] });
    this.#added[set?.wanted ? 1 : 0].push(...fresh.slice(kept));
    if (!isEvicted) this.#removed.push(...dropped);
    if (dropped.length === 0 || !earlier?.wanted) return;

    const label = wantedLabel(earlier.wanted);
    const refuse = (...texts: [string, string, string]): void =>
      void this.problems.push(unsupported(host, 'replace', texts, { service: earlier.wanted!.type }));
    if (!dropped[0]!.remove && fresh.length < old.length)
      refuse(
        `The scan would remove an earlier scan's ${label}`,
        'cannot remove it',
        'Leave it out of that scan.',
      );
    else if (dropped.some((entry) => isKeptInstance(entry) && this.#isStillNeeded(entry)))
      refuse(
        `The scan would bind ${label} anew, whose singleton already exists`,
        'would make a second one',
        'Finish scanning before you resolve it.',
      );
  }

  #isStillNeeded({ identity }: PlannedBinding): boolean {
    return [...this.plan.bindingSets.values()].some((set) =>
      set.entries.some((entry) => entry.identity === identity),
    );
  }

  #shareSingle(one: Wanted, other: Wanted): boolean {
    const { pending, known } = this.plan;
    const singles = [one, other].map(({ type, key }) => ({ type, key }));
    const [first, second] = singles.map((each) => pending.identifiers.addressOf(each).id);
    return first === second && singles.every((each) => known.has(pending.identifiers.textOf(each)));
  }

  /** Two services may share an identifier only on purpose, and only if at most one of them is bound. */
  #findClashes(): void {
    const { pending, graph, known, bindingSets } = this.plan;
    const { identifiers } = pending;
    const owners = new Map<string, [text: string, wanted: Wanted][]>();
    for (const [text, wanted] of known) {
      const { id, key } = identifiers.addressOf(wanted);
      const place = `${fingerprint(id)} ${fingerprint(key)}`;
      const others = owners.get(place) ?? [];
      owners.set(place, [...others, [text, wanted]]);
      const rival = others.find(
        ([otherText, other]) =>
          (bindingSets.has(text) && bindingSets.has(otherText)) ||
          !(identifiers.isMapped(wanted) || identifiers.isMapped(other)),
      );
      // Lists are named after their services, so one report covers both.
      if (!rival || (wanted.list && rival[1].list && this.#shareSingle(wanted, rival[1]))) continue;
      const services = [rival[1], wanted];
      const [first, second] = services.map((each) => placedLabel(each, graph.contents.types));
      const message = withHints(
        `${first} and ${second} would both be ${show(id)} in ${pending.host.name}.`,
        `Give one of them another identifier, with the ${pending.host.identify ? '"name" or ' : ''}"identifiers" option.`,
      );
      const facts = { identifier: id, services: services.map((each) => each.type) };
      this.problems.push(new ScanwireError('name-clash', message, facts));
    }
  }
}

function isKeptInstance({ part, state }: PlannedBinding): boolean {
  return Boolean(state?.made) && part.lifetime !== 'transient';
}

/** An instance that exists has its dependencies already, so it stays even where they would now be found elsewhere. */
function canStay(old: PlannedBinding, fresh: PlannedBinding): boolean {
  const wiring = ({ part }: PlannedBinding): string =>
    [
      part.id,
      part.lifetime,
      ...part.needs.flatMap((need) => [need?.id, need?.key, need?.many, need?.optional]),
    ]
      .map(fingerprint)
      .join();
  return old.identity === fresh.identity && (isKeptInstance(old) || wiring(old) === wiring(fresh));
}
