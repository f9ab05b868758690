import type { HostContainer, Unbinding } from '../host/host-container.js';
import type { BindingPlan } from '../plan/binding-plan.js';
import type { LatestScan } from '../plan/host-provider.js';
import type { PlannedBinding } from '../state/adapter-state.js';

/** What has become of a binding in one container. */
export interface Installed {
  readonly binding: PlannedBinding;
  created: boolean;
  unbinding?: Unbinding;
}

/** The scans that one container has taken. */
export class ContainerHistory {
  scanning = false;
  readonly installed: Installed[] = [];
  /** Oldest first. */
  readonly #plans: BindingPlan[] = [];

  /** After a reset, or a return to a snapshot, the container no longer holds what the latest scans bound. */
  latest(host: HostContainer): BindingPlan | undefined {
    return this.#plans.findLast(({ pending }) => host.has(pending.state.scanId));
  }

  bind(host: HostContainer, binding: PlannedBinding): void {
    const installed: Installed = { binding, created: false, unbinding: undefined };
    installed.unbinding = host.bind(binding, () => void (installed.created = true)) ?? undefined;
    this.installed.push(installed);
  }

  /** Notes a scan whose bindings are all in the container. */
  add(host: HostContainer, plan: BindingPlan): void {
    this.#plans.splice(this.#plans.indexOf(this.latest(host)!) + 1, Infinity, plan);
    const build = (): LatestScan => ({ host, plan: this.latest(host) ?? plan });
    host.bind({ id: plan.pending.state.scanId, lifetime: 'transient', needs: [], build }, () => {});
  }
}
