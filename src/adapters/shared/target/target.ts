import type { Injectable } from '../../../model/dependency.js';
import { ScanwireError, asOneError, withHints } from '../../../model/errors.js';
import { declarationOf, isContract } from '../../../model/service.js';
import type { AbstractClass } from '../../../model/service.js';
import type { Transaction } from '../../../model/target.js';
import type { AdapterTarget, Identifier } from '../host/adapter.js';
import type { HostContainer } from '../host/host-container.js';
import { BindingPlan } from '../plan/binding-plan.js';
import { identifierClashes } from '../plan/clashes.js';
import { emptyOption } from '../plan/limits.js';
import { warningsOf } from '../plan/warnings.js';
import { AdapterState } from '../state/adapter-state.js';
import { wantedBy } from '../state/identifier-option.js';
import type { IdentifierOption, Mapping } from '../state/identifier-option.js';
import { PendingScan } from '../state/pending-scan.js';
import { keptFor } from '../state/process-wide.js';
import { BindingChanges } from './binding-changes.js';
import { ContainerHistory } from './container-history.js';
import { Repetition } from './repetition.js';

/** By the key of a prepared scan. */
const repetitions = new WeakMap<object, Repetition>();

export function targetFor(host: HostContainer, option: IdentifierOption): AdapterTarget {
  const history = keptFor(host.container, () => new ContainerHistory());
  const newScan = (): PendingScan =>
    new PendingScan(host, new AdapterState(option, history.latest(host)?.pending.state));
  // Copying the state takes time, and identifierOf may be called for each request.
  let view: { readonly plan: BindingPlan | undefined; readonly pending: PendingScan } | undefined;
  return {
    '~open'() {
      if (history.scanning) {
        const message = withHints(
          'Another scan is still changing this container.',
          'Await one scan before the next.',
        );
        throw new ScanwireError('scan-in-progress', message);
      }
      return openTransaction(newScan(), history, option);
    },
    '~scanned': () => history.latest(host)?.pending.state.contents,
    '~repeat'(key) {
      const repetition = repetitions.get(key);
      if (!repetition || history.scanning || history.latest(host) || !repetition.fits(host, option))
        return undefined;
      const commit = (): void => {
        for (const binding of repetition.bindings) history.bind(host, binding);
        history.add(host, repetition.plan);
      };
      return { outcome: repetition.outcome, commit };
    },
    identifierOf<T>(service: Injectable<T>) {
      const plan = history.latest(host);
      if (!view || view.plan !== plan) view = { plan, pending: newScan() };
      return identifierOf(service, view.pending, plan) as string | symbol | AbstractClass<T>;
    },
  };
}

/** The rules work on the pending scan's own collection. The container changes only on commit. */
function openTransaction(
  pending: PendingScan,
  history: ContainerHistory,
  option: IdentifierOption,
): Transaction {
  const { host, state } = pending;
  const close = (): void => void (history.scanning = false);
  let changes: BindingChanges;
  history.scanning = true;
  const ending: Pick<Transaction, 'validate' | 'commit' | 'rollback'> = {
    validate() {
      const plan = new BindingPlan(pending);
      changes = new BindingChanges(plan, history);
      const problems = [
        ...plan.problems,
        ...changes.problems,
        ...identifierClashes(plan),
        ...emptyOption(plan.graph, host),
      ];
      if (problems.length > 0)
        throw asOneError('invalid-wiring', `Nothing was registered in ${host.name}:`, problems);
      return warningsOf(plan, option);
    },
    commit({ sync = false, repeatable } = {}) {
      const bindings = repeatable && host.sharesBindings && !history.latest(host) && changes.onlyAdded;
      const repetition = bindings && new Repetition(changes.plan, bindings, repeatable.outcome, option);
      state.mappings = settledMappings(pending);
      const applying = changes.apply(sync);
      if (repetition) repetitions.set(repeatable.key, repetition);
      return applying ? applying.then(close) : close();
    },
    rollback: close,
  };
  return Object.assign(state.services['~open']() as Transaction, ending);
}

/** Ties each mapped contract to its declaration, so that a later scan which reads a namesake does not change it. */
function settledMappings({ identifiers, state }: PendingScan): Mapping[] {
  const { types } = state.contents;
  const settled = state.mappings.map(([wanted, id]): Mapping => [
    { ...wanted, type: types.bind(wanted.type) },
    id,
  ]);
  return [...new Map(settled.map((each) => [identifiers.textOf(each[0]), each])).values()];
}

function identifierOf(
  service: unknown,
  { identifiers, state }: PendingScan,
  plan: BindingPlan | undefined,
): Identifier {
  const asked = wantedBy('identifierOf', service);
  const wanted = plan?.graph.simplest(asked) ?? asked;
  const { type } = wanted;
  const isUnread = isContract(type) && !declarationOf(state.contents.types.bind(type));
  if (!isUnread || identifiers.mappedId(wanted) || state.addresses.has(identifiers.textOf(wanted)))
    return identifiers.addressOf(wanted).id;
  const message = withHints(
    `No scan into this container has read a type named "${type.name}".`,
    `Ask after the scan, or choose its identifier beforehand: { identifiers: { ${type.name}: … } }.`,
  );
  throw new ScanwireError('unknown-contract', message, { service: type });
}
