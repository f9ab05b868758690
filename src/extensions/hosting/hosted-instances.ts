import { classLabel, innermost } from '../../container/internal.js';
import type { Edge, Plan, PlanNode } from '../../container/internal.js';
import { isAssignable } from '../../model/assignability.js';
import { withoutOptional } from '../../model/dependency.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { lineage } from '../../model/lineage.js';
import { append } from '../../model/lists.js';
import type { Class, TypeRef } from '../../model/service.js';
import { HostedService } from './hosted-service.js';

/** One parameter that gets an instance of a class, with or without decorators around it. */
interface Use {
  readonly consumer: PlanNode;
  readonly edge: Edge;
  readonly core: PlanNode;
}

/**
 * An error for each hosted class that has a second instance, or that nothing starts. `classes` are those of the
 * members' instances. Without them, what a factory passes on is unknown.
 */
export function hostedInstanceErrors(
  plan: Plan,
  members: readonly PlanNode[],
  classes: readonly unknown[] = [],
): ScanwireError[] {
  const started = new Map<unknown, PlanNode[]>();
  for (const [at, member] of members.entries()) {
    const core = innermost(member);
    append(started, core.class ?? (core === member ? classes[at] : undefined), core);
  }
  const nodes = new Map<Class, PlanNode[]>();
  const uses = new Map<unknown, Use[]>();
  for (const node of plan.nodes) {
    if (node.class && !node.decoration) append(nodes, node.class, node);
    for (const edge of node.edges.filter(({ to }) => to !== node.inner)) {
      const core = innermost(edge.to);
      append(uses, core.class, { consumer: node, edge, core });
    }
  }
  return [...nodes].flatMap(([type, own]) => {
    const found = { plan, type, own, uses: uses.get(type) ?? [], started };
    return (started.has(type) ? secondInstance(found) : neverStarted(found)) ?? [];
  });
}

/** One class of the plan. */
interface PlannedClass {
  readonly plan: Plan;
  readonly type: Class;
  readonly own: readonly PlanNode[];
  readonly uses: readonly Use[];
  /** The nodes that the host starts, by class. Under `undefined` are those whose class is not known. */
  readonly started: ReadonlyMap<unknown, readonly PlanNode[]>;
}

function secondInstance({ plan, type, own, uses, started }: PlannedClass): ScanwireError | undefined {
  const running = [...new Set(started.get(type))];
  const isPassedOn = running.some((node) => !node.class);
  const isCopy = (node: PlanNode): boolean => {
    if (node.creation) return false;
    if (running.includes(node)) return node.lifetime === 'transient';
    if (isPassedOn) return node.lifetime !== 'singleton';
    return node.registration!.key === undefined && !running.every((each) => isSetUpOtherwise(node, each));
  };
  // The factory that passes the class on takes it too.
  const use = uses.find(
    ({ consumer, core }) => isCopy(core) && (consumer.class ?? !running.includes(consumer)),
  );
  const isTwin = (node: PlanNode): boolean =>
    running.includes(node)
      ? running.some((other) => other.class && other !== node && !differ(node, other))
      : node.lifetime === 'singleton' && !node.registration?.origin && isCopy(node);
  if (!use && !own.some(isTwin)) return undefined;
  const label = classLabel(type, plan.contents.types);
  const message = withHints(
    use
      ? `${use.consumer.name} takes ${label}, but gets another instance than the one that the host starts.`
      : `${label} is hosted, but its registrations make two instances of it.`,
    `Register it once, as a singleton. By hand: addSingleton(${type.name}).addFactory(HostedService, (provider) => provider.get(${type.name})).`,
    'If a second instance is meant, give it a key or arguments of its own.',
  );
  return new ScanwireError('invalid-hosted-service', message, { class: type });
}

/** Whether a node has arguments of its own, which make it a second service on purpose. */
function isSetUpOtherwise({ registration, bindings }: PlanNode, other: PlanNode): boolean {
  if (registration?.kind !== 'class' || other.registration?.kind !== 'class') return false;
  const { args = {}, inject } = registration;
  const others = other.registration.args ?? {};
  if (bindings?.length) return true;
  if (inject?.length && inject !== other.registration.inject) return true;
  return Object.keys(args).some((name) => !Object.is(args[name], others[name]));
}

function differ(one: PlanNode, other: PlanNode): boolean {
  return isSetUpOtherwise(one, other) || isSetUpOtherwise(other, one);
}

function neverStarted(found: PlannedClass): ScanwireError | undefined {
  const { plan, type, started } = found;
  const { types } = plan.contents;
  if (started.has(undefined) || !isAssignable(type, HostedService, types) || isIdleOnPurpose(found))
    return undefined;
  const message = withHints(
    `${classLabel(type, types)} implements HostedService, but is not registered as one, so the host would never start it.`,
    `Host it with a rule of its own: .addClasses((c) => c.named("${type.name}")).as(HostedService).withSingletonLifetime(), before any wider rule.`,
    'If it is not to run here, exclude it, or give that rule when(). If your own code starts it, drop "implements HostedService".',
  );
  return new ScanwireError('invalid-hosted-service', message, { class: type });
}

function isIdleOnPurpose({ plan: { contents }, type, own, uses, started }: PlannedClass): boolean {
  const { registrations, removals, scans, types, index } = contents;
  const isHosted = (service: TypeRef): boolean => isAssignable(service, HostedService, types);
  const isSupervised = ({ consumer, edge: { parameter } }: Use): boolean => {
    const dependency = parameter && withoutOptional(parameter.dependency);
    return started.has(consumer.class) && dependency?.kind === 'list' && isHosted(dependency.type);
  };
  const isBaseOfStarted = [...started.keys()].some(
    (each) => typeof each === 'function' && lineage(each as Class).includes(type),
  );
  return (
    // A Factory's caller starts what it makes. A plugin must not stop the host, and a fake replaces what would run.
    own.some(({ creation, registration: each }) => creation ?? each?.plugin ?? each?.override) ||
    // It is registered as hosted under a key, or was until a test removed or overrode that.
    [...registrations, ...removals.map((each) => each.registration)].some(
      (each) => each.class === type && types.identify(each.service) === types.identify(HostedService),
    ) ||
    scans.some((scan) =>
      scan.skips().some(({ code, description }) => code === 'condition' && description.value === type),
    ) ||
    index.wrappedBy(type).length > 0 ||
    uses.some(isSupervised) ||
    (isBaseOfStarted && uses.length === 0)
  );
}
