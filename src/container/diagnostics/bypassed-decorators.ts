import { isAssignable } from '../../model/assignability.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { append } from '../../model/lists.js';
import { declarationOf, nameOf } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import { classLabel } from '../collection/labels.js';
import { innermost, layersOf } from '../plan/plan-node.js';
import type { PlanNode } from '../plan/plan-node.js';
import { argumentCall } from './labels.js';
import { describeRequest } from './requests.js';
import type { PlannedRequest } from './requests.js';

/** A decorator wraps one service. Whoever takes the same object by its class, or by a derived interface, gets it bare. */
export function bypassedDecorators(
  requests: readonly PlannedRequest[],
  contents: CollectionState,
  nodes: readonly PlanNode[],
): ScanwireError[] {
  if (requests.length === 0) return [];
  const { types } = contents;
  const around = new Map<PlanNode, PlanNode[]>();
  for (const node of nodes)
    if (node.inner && !node.decoration?.perInstance) append(around, innermost(node), node);
  if (around.size === 0) return [];

  return requests.flatMap((request) => {
    const { type, consumer, parameter } = request;
    const warnings: ScanwireError[] = [];
    for (const { to, parameter: through } of consumer!.edges) {
      if (through !== parameter || to === consumer!.inner) continue;
      const layers = layersOf(to);
      const core = layers.at(-1)!;
      const wrappers = around.get(core) ?? [];
      const missed = wrappers.find(
        (wrapper) =>
          !layers.some((layer) => decoratorOf(layer) === decoratorOf(wrapper)) &&
          types.identify(type) !== types.identify(wrapper.service) &&
          (types.identify(type) === types.identify(core.class ?? core.service) ||
            isAssignable(type, wrapper.service, types)),
      );
      // A decorator may well ask for the bare object a second time.
      const isInsider = wrappers.some((wrapper) => wrapper.class && wrapper.class === consumer!.class);
      if (!missed || isInsider || isDeliberate(request, contents)) continue;
      const [text, facts] = describeRequest(request, contents);
      const message = withHints(
        `${text}, and so goes round ${missed.class ? classLabel(missed.class, types) : missed.name}, which wraps ${core.name} only as ${nameOf(missed.service)}.`,
        `Take ${nameOf(missed.service)} instead, or wrap the class under all its services with decoratedBy().`,
        `If the bare object is meant, say so: ${argumentCall(parameter!, request.form === 'list' ? 'use(all(…))' : 'use(…)')}.`,
      );
      warnings.push(
        new ScanwireError('bypassed-decorator', message, {
          ...facts,
          decorator: missed.class ?? missed.name,
        }),
      );
    }
    return warnings;
  });
}

function decoratorOf({ decoration }: PlanNode): unknown {
  return decoration?.class ?? decoration?.name ?? decoration?.wrap;
}

/** Whether the wiring itself chose the service. A field or a factory method takes no arguments, so its mark has the say. */
function isDeliberate(
  { type, consumer, parameter }: PlannedRequest,
  { classArguments }: CollectionState,
): boolean {
  const { class: own, decoration, registration } = consumer!;
  if (!own || 'set' in parameter!) return !declarationOf(type);
  const holder = decoration ?? (registration?.kind === 'class' ? registration : undefined);
  return (
    (!!holder && 'inject' in holder && !!holder.inject) ||
    [holder, ...(classArguments.get(own) ?? [])].some((each) => each?.args?.[parameter!.name] !== undefined)
  );
}
