import type { PlanNode } from '../../../container/internal.js';
import { ScanwireError, withHints } from '../../../model/errors.js';
import { declarationOf, nameOf } from '../../../model/service.js';
import { declaresConsumer } from './consumers.js';
import type { ScanGraph } from './scan-graph.js';
import type { HostContainer } from '../host/host-container.js';
import { unsupported } from '../host/refusal.js';
import type { Feature } from '../host/refusal.js';

/** What `addConfiguration` registers. Its start-up check needs the built-in container's plan. */
const SETTINGS = 'scanwire#addConfiguration()';

export function refusedConfiguration(graph: ScanGraph, host: HostContainer): ScanwireError | undefined {
  if (!graph.nodes.some(({ service }) => declarationOf(service)?.id === SETTINGS)) return undefined;
  const hint = 'Build the options in a ServiceCollection of their own, and register the values.';
  return unsupported(host, 'options', ['The scan adds a configuration', 'cannot check its settings', hint]);
}

/** An option that asks for a kind of class is a rule too, and may be empty only where a rule may. */
export function emptyOption({ nodes, contents }: ScanGraph, host: HostContainer): ScanwireError[] {
  const lacking = host.lackingClass?.(nodes.flatMap((node) => node.class ?? []));
  if (!lacking || contents.mayLackClasses()) return [];
  const message = withHints(
    `The scan selected no ${lacking}.`,
    'Widen the rule. If there may be none, leave the option out, or give them an optional() rule of their own.',
  );
  return [new ScanwireError('empty-rule', message, { container: host.name })];
}

/** What the graph's nodes ask for that the container does not have. */
export function beyondLimits(graph: ScanGraph, host: HostContainer): ScanwireError[] {
  const initializers = graph.contents.initializers.map(({ service }) => {
    const what = `A module adds an initializer for ${nameOf(service)}`;
    const hint = "Use the container's own lifecycle hook.";
    return unsupported(host, 'initializer', [what, 'would not run it', hint], { service });
  });
  const eager = new Set(graph.entries.flatMap(([registration, node]) => (registration.eager ? [node] : [])));
  const ofNodes = graph.nodes
    .filter((node) => !graph.isBoundByHand(node))
    .flatMap((node) =>
      [...limitsOf(node, graph, host, eager.has(node))].map(([feature, what, lack, hint]) =>
        unsupported(host, feature, [`${graph.labelOf(node)} ${what}`, lack, hint], {
          service: node.service,
          class: node.class,
        }),
      ),
    );
  return [...initializers, ...ofNodes];
}

function* limitsOf(
  node: PlanNode,
  graph: ScanGraph,
  host: HostContainer,
  eager: boolean,
): Generator<readonly [Feature, what: string, lack: string, hint: string]> {
  const { decoration, lifetime, registration } = node;
  if (node.kind === 'input') {
    yield ['scope-input', 'is provided to each scope', 'has no scope inputs', 'Register its value by hand.'];
    return;
  }
  if (!host.lifetimes.includes(lifetime))
    yield ['lifetime', `is ${lifetime}`, 'has no such lifetime', `Make it ${host.lifetimes.join(' or ')}.`];
  if (eager && !host.linksAtStart)
    yield ['eager', 'is eager', 'creates nothing until it is asked', 'Resolve it yourself at start-up.'];

  const factory = !decoration && registration?.kind === 'factory' ? registration : undefined;
  if (factory?.async && !host.awaits)
    yield ['async-factory', 'is async', 'resolves synchronously', 'Await it first, and register the value.'];
  const takesProvider = factory
    ? !factory.needs && factory.factory.length > 0 && !declaresConsumer(node)
    : (decoration?.wrap?.length ?? 0) > 1;
  if (takesProvider && host.linksAtStart) {
    const hint = 'Use a class or a @factory() method, whose parameters say what they need.';
    yield ['provider', 'takes the provider', 'must know all dependencies beforehand', hint];
  }
  if (graph.isExternal(node) && node.fields.length > 0) {
    const what = `has scanwire's @inject on "${node.fields[0]!.name}"`;
    yield ['decorated-class', what, 'builds this class itself', 'Take it in the constructor.'];
  }
  for (const { to, timing } of node.edges) {
    if (graph.isBoundByHand(to) || graph.isExternal(to) || to.unowned) continue;
    const objection = host.lifetimeConflict?.(lifetime, to.lifetime, timing === 'deferred');
    const what = `is ${lifetime} and takes ${nameOf(to.service)}, which is ${to.lifetime}`;
    if (objection) yield ['dependency', what, objection, `Make ${to.name} a singleton.`];
  }
}
