import { ScanwireError, messageOf, withHints } from '../../../model/errors.js';
import type { Unbinding } from '../host/host-container.js';
import { unsupported } from '../host/refusal.js';
import type { BindingPlan } from '../plan/binding-plan.js';
import type { BindingSet, PlannedBinding } from '../state/adapter-state.js';
import { wantedLabel } from '../state/identifier-option.js';
import { fingerprint } from '../state/process-wide.js';
import type { ContainerHistory, Installed } from './container-history.js';

/** The difference between what earlier scans bound and a plan. Nothing happens until `apply`. */
export class BindingChanges {
  readonly problems: ScanwireError[] = [];
  /** What is to be bound under private identifiers, and under those that users know. */
  readonly #private: PlannedBinding[] = [];
  readonly #public: PlannedBinding[] = [];
  readonly #unbindings: Unbinding[];
  readonly #installed: ReadonlyMap<PlannedBinding, Installed>;
  readonly #bindingSets = new Map<string, BindingSet>();

  constructor(
    readonly plan: BindingPlan,
    private readonly history: ContainerHistory,
  ) {
    this.#installed = new Map(history.installed.map((each) => [each.binding, each]));
    this.#unbindings = [...plan.instances.evictions.values()];
    const earlier = plan.pending.state.bindingSets;
    for (const [text, set] of plan.bindingSets) this.#compare(text, earlier.get(text), set);
    for (const [text, set] of earlier) {
      if (plan.bindingSets.has(text)) continue;
      if (set.registered || set.bindings.every((each) => this.#unbindingOf(each)))
        this.#compare(text, set, undefined);
      else this.#bindingSets.set(text, set);
    }
    // awilix takes singletons only in its root container, and so refuses while it is still unchanged.
    const rank = ({ lifetime }: PlannedBinding): number => Number(lifetime !== 'singleton');
    this.#private.sort((one, other) => rank(one) - rank(other));
  }

  /** The new bindings, in order. Nothing when the scan also removes, moves or completes something. */
  get onlyAdded(): PlannedBinding[] | undefined {
    const { gaps, instances } = this.plan;
    const changesMore = this.#unbindings.length + instances.moves.length + gaps.size > 0;
    return changesMore ? undefined : [...this.#private, ...this.#public];
  }

  /** Gives a promise only when something must be removed first, since deactivating it may take time. */
  apply(sync: boolean): void | Promise<void> {
    if (!sync && this.#unbindings.length > 0) return this.#removeInTurn().then(() => this.#bind());
    if (!this.#unbindings.every((unbinding) => unbinding.isImmediate())) throw this.#cannotWait();
    try {
      for (const unbinding of this.#unbindings) unbinding.run(true);
    } catch (cause) {
      throw this.#deactivationFailed(cause);
    }
    this.#bind();
  }

  async #removeInTurn(): Promise<void> {
    try {
      for (const unbinding of this.#unbindings) await unbinding.run(false);
    } catch (cause) {
      throw this.#deactivationFailed(cause);
    }
  }

  #bind(): void {
    const { history, plan } = this;
    const { host, state } = plan.pending;
    for (const binding of this.#private) history.bind(host, binding);
    for (const move of plan.instances.moves) move();
    for (const binding of this.#public) history.bind(host, binding);
    for (const [type, ids] of plan.gaps) if (ids.size > 0) host.complete!(type, ids);
    state.bindingSets = this.#bindingSets;
    history.add(host, plan);
  }

  #compare(text: string, earlier: BindingSet | undefined, set: BindingSet | undefined): void {
    const { instances, pending } = this.plan;
    const [old, fresh] = [earlier?.bindings ?? [], set?.bindings ?? []];
    const isEvicted = earlier && instances.evictions.has(earlier.address.id);
    let kept = 0;
    while (!isEvicted && old[kept] && fresh[kept] && this.#canStay(old[kept]!, fresh[kept]!)) kept++;
    const dropped = old.slice(kept);
    if (set) this.#bindingSets.set(text, { ...set, bindings: [...old.slice(0, kept), ...fresh.slice(kept)] });
    (set?.wanted ? this.#public : this.#private).push(...fresh.slice(kept));
    if (!isEvicted) this.#unbindings.push(...dropped.flatMap((each) => this.#unbindingOf(each) ?? []));
    if (dropped.length === 0 || !earlier?.wanted) return;

    const label = wantedLabel(earlier.wanted);
    const refuse = (...texts: [string, string, string]): void =>
      void this.problems.push(unsupported(pending.host, 'replace', texts, { service: earlier.wanted!.type }));
    if (!this.#unbindingOf(dropped[0]!) && fresh.length < old.length)
      refuse(
        `The scan would remove an earlier scan's ${label}`,
        'cannot remove it',
        'Leave it out of that scan.',
      );
    else if (dropped.some((each) => this.#keepsInstance(each) && this.#isStillNeeded(each)))
      refuse(
        `The scan would bind ${label} anew, whose singleton already exists`,
        'would make a second one',
        'Finish scanning before you resolve it.',
      );
  }

  /** An instance that exists has its dependencies already, so it stays even where they would now be found elsewhere. */
  #canStay(old: PlannedBinding, fresh: PlannedBinding): boolean {
    return old.identity === fresh.identity && (this.#keepsInstance(old) || wiringOf(old) === wiringOf(fresh));
  }

  #keepsInstance(binding: PlannedBinding): boolean {
    const { makesInstance, lifetime } = binding;
    return Boolean(makesInstance && lifetime !== 'transient' && this.#installed.get(binding)?.created);
  }

  #unbindingOf(binding: PlannedBinding): Unbinding | undefined {
    return this.#installed.get(binding)?.unbinding;
  }

  #isStillNeeded({ identity }: PlannedBinding): boolean {
    const sets = [...this.plan.bindingSets.values()];
    return sets.some(({ bindings }) => bindings.some((each) => each.identity === identity));
  }

  #cannotWait(): ScanwireError {
    const container = this.plan.pending.host.name;
    const message = withHints(
      `intoSync() would remove a binding from ${container}, and may have to wait for it to be deactivated.`,
      'Nothing was changed. Use await into(), or unbind that service yourself before the scan.',
    );
    return new ScanwireError('sync-unavailable', message, { container });
  }

  #deactivationFailed(cause: unknown): ScanwireError {
    const container = this.plan.pending.host.name;
    const message = withHints(
      `${container} failed to deactivate a service that the scan replaces: ${messageOf(cause)}`,
      'Nothing was registered, but what was deactivated before it stays removed.',
      'Finish scanning before you resolve it.',
    );
    return new ScanwireError('deactivation-failed', message, { container, cause });
  }
}

function wiringOf({ id, lifetime, yields, needs }: PlannedBinding): string {
  const requests = needs.flatMap((need) => [need?.id, need?.key, need?.many, need?.optional]);
  return [id, lifetime, Boolean(yields), ...requests].map(fingerprint).join();
}
