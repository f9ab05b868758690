import { ScanwireError, messageOf, show, withHints } from '../../model/errors.js';
import type { Wanted } from './host.js';
import { placedLabel, wantedLabel } from './identifiers.js';
import type { Layout } from './layout.js';
import type { Entry, Slot } from './ledger.js';
import { fingerprint } from './process-wide.js';
import { unsupported } from './refusal.js';

/** The difference between what earlier scans bound and a layout. Nothing happens until `release` and `apply`. */
export class Changes {
  readonly problems: ScanwireError[] = [];
  readonly #slots = new Map<string, Slot>();
  readonly #removed: Entry[] = [];
  /** Those under private identifiers, then those that users know. */
  readonly #added: readonly [Entry[], Entry[]] = [[], []];

  constructor(private readonly layout: Layout) {
    const earlier = layout.draft.ledger.slots;
    for (const [text, slot] of layout.slots) this.#compare(text, earlier.get(text), slot);
    for (const [text, slot] of earlier) {
      if (layout.slots.has(text)) continue;
      if (slot.registered || slot.entries.every((entry) => entry.remove))
        this.#compare(text, slot, undefined);
      else this.#slots.set(text, slot);
    }
    this.#findClashes();
  }

  /** Comes before `apply`. The container deactivates what it lets go of, which may take time, and may fail. */
  async release(): Promise<void> {
    const { homes, host } = this.layout;
    try {
      for (const evict of homes.evictions.values()) await evict();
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
    const { draft, gaps, homes, host } = this.layout;
    const bind = (entry: Entry): void => {
      const remove = host.bind(entry.part);
      if (host.several && typeof remove === 'function') entry.remove = remove as () => unknown;
    };
    const [hidden, known] = this.#added;
    // A container that takes no singletons here says so at the first, while it is still unchanged.
    const rank = (entry: Entry): number => Number(entry.part.lifetime !== 'singleton');
    hidden.toSorted((one, other) => rank(one) - rank(other)).forEach(bind);
    for (const move of homes.moves) move();
    known.forEach(bind);
    for (const [type, ids] of gaps) if (ids.size > 0) host.complete!(type, ids);
    draft.ledger.slots = this.#slots;
  }

  #compare(text: string, earlier: Slot | undefined, slot: Slot | undefined): void {
    const { homes, host } = this.layout;
    const [old, fresh] = [earlier?.entries ?? [], slot?.entries ?? []];
    const isEvicted = earlier && homes.evictions.has(earlier.address.id);
    let kept = 0;
    while (!isEvicted && old[kept] && fresh[kept] && canStay(old[kept]!, fresh[kept]!)) kept++;
    const dropped = old.slice(kept);
    if (slot) this.#slots.set(text, { ...slot, entries: [...old.slice(0, kept), ...fresh.slice(kept)] });
    this.#added[slot?.wanted ? 1 : 0].push(...fresh.slice(kept));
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

  #isStillNeeded({ identity }: Entry): boolean {
    return [...this.layout.slots.values()].some((slot) =>
      slot.entries.some((entry) => entry.identity === identity),
    );
  }

  #shareSingle(one: Wanted, other: Wanted): boolean {
    const { draft, known } = this.layout;
    const singles = [one, other].map(({ type, key }) => ({ type, key }));
    const [first, second] = singles.map((each) => draft.identifiers.addressOf(each).id);
    return first === second && singles.every((each) => known.has(draft.identifiers.textOf(each)));
  }

  /** Two services may share an identifier only on purpose, and only if at most one of them is bound. */
  #findClashes(): void {
    const { draft, graph, known, slots } = this.layout;
    const { identifiers } = draft;
    const owners = new Map<string, [text: string, wanted: Wanted][]>();
    for (const [text, wanted] of known) {
      const { id, key } = identifiers.addressOf(wanted);
      const place = `${fingerprint(id)} ${fingerprint(key)}`;
      const others = owners.get(place) ?? [];
      owners.set(place, [...others, [text, wanted]]);
      const rival = others.find(
        ([otherText, other]) =>
          (slots.has(text) && slots.has(otherText)) ||
          !(identifiers.isMapped(wanted) || identifiers.isMapped(other)),
      );
      // Lists are named after their services, so one report covers both.
      if (!rival || (wanted.list && rival[1].list && this.#shareSingle(wanted, rival[1]))) continue;
      const services = [rival[1], wanted];
      const [first, second] = services.map((each) => placedLabel(each, graph.contents.types));
      const message = withHints(
        `${first} and ${second} would both be ${show(id)} in ${draft.host.name}.`,
        `Give one of them another identifier, with the ${draft.host.identify ? '"name" or ' : ''}"identifiers" option.`,
      );
      const facts = { identifier: id, services: services.map((each) => each.type) };
      this.problems.push(new ScanwireError('name-clash', message, facts));
    }
  }
}

function isKeptInstance({ part, state }: Entry): boolean {
  return Boolean(state?.made) && part.lifetime !== 'transient';
}

/** An instance that exists has its dependencies already, so it stays even where they would now be found elsewhere. */
function canStay(old: Entry, fresh: Entry): boolean {
  const wiring = ({ part }: Entry): string =>
    [
      part.id,
      part.lifetime,
      ...part.needs.flatMap((need) => [need?.id, need?.key, need?.many, need?.optional]),
    ]
      .map(fingerprint)
      .join();
  return old.identity === fresh.identity && (isKeptInstance(old) || wiring(old) === wiring(fresh));
}
