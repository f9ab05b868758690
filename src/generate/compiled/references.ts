import type { PlanNode } from '../../container/internal.js';
import { injectionsIn } from '../../model/dependency.js';
import type { Declaration } from '../../model/declaration.js';
import { plainEntries } from '../../model/plain-data.js';
import type { FactoryRegistration } from '../../model/registration.js';
import { argumentsOf, isService } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { Expression } from '../../reader/expressions/origins.js';
import { bodyAround, isClassNode, isVariableUse, nodesIn } from '../../reader/expressions/syntax-tree.js';
import type { Node } from '../../reader/expressions/syntax-tree.js';
import { memberChainFrom } from '../../reader/expressions/variables.js';
import type { Place } from '../shared/generator.js';
import type { Import, ImportFinder } from '../shared/import-finder.js';
import { hasIdentity } from '../shared/loaded-exports.js';
import type { Rank, ValueSource } from '../shared/loaded-exports.js';
import { isOwn } from '../shared/running-files.js';
import { factoryFunctionOf } from './graph.js';
import type { CompiledGraph } from './graph.js';
import { runTimeValue } from './lookups.js';
import { builtInId, isGlobal } from './output.js';
import type { Recorder } from './source/recorder.js';

const DEFINITION = /^((Arrow)?Function|Class|Object|Array|New)(Declaration|Expression)$/;

/** A value that some module exports, and that the output therefore imports. */
export interface ImportedValue extends Import {
  readonly source: ValueSource;
}

/** Of all that the output may name, what it can import, in the order of loading. */
export async function referencesOf(
  graph: CompiledGraph,
  recorder: Recorder,
  { module, standIns }: Place,
  finder: ImportFinder,
): Promise<Map<unknown, ImportedValue>> {
  const found = new Map<unknown, ImportedValue>();
  const rank = rankOfExports(recorder);
  const holders = new Set<unknown>(recorder.argumentHolders.keys());
  const values = new Set([...namedBy(graph), ...holders]);
  for (const value of values) {
    if (!hasIdentity(value) || isGlobal(value) || builtInId(value)) continue;
    // An object with `use()` or `input()` inside is taken apart, and so cannot be passed on as it is.
    const isWhole = holders.has(value) || injectionsIn(value).length === 0;
    const source = isWhole ? await standIns.sourceOf(value, rank) : undefined;
    if (source && source.file !== module) found.set(value, { ...(await finder.importOf(value))!, source });
    else if (!isService(value)) for (const [, inside] of plainEntries(value)) values.add(inside);
  }
  return new Map(
    [...standIns.values()].flatMap((value) => (found.has(value) ? [[value, found.get(value)!]] : [])),
  );
}

/** Nothing for what a package or Node exports. */
export function exportedExpression({ file, location }: ValueSource, { origins }: Recorder): Expression[] {
  const part = isOwn(file) && origins.exported(file, location.path);
  return part ? [part] : [];
}

/**
 * After `export const mailer = isLive ? smtp : fake`, two exports hold one value, but only on this machine.
 * One that the wiring names comes first, and among those the one that defines the value.
 */
function rankOfExports(recorder: Recorder): Rank {
  let named: ReadonlySet<Node> | undefined;
  return (source) => {
    const [part] = exportedExpression(source, recorder);
    if (!part) return 0;
    const { node } = recorder.origins.of(part.node, part.path);
    const distance = DEFINITION.test(node.type) ? 0 : node.type === 'CallExpression' ? 1 : 2;
    return distance + ((named ??= namedByWiring(recorder)).has(node) ? 0 : 3);
  };
}

/** What the code around the recorded calls leads to. An exported choice counts as itself, not as its sides. */
function namedByWiring({ calls, origins }: Recorder): Set<Node> {
  const named = new Set([...calls].map(bodyAround));
  for (const node of named) {
    const isChoice = node.type === 'ConditionalExpression' || node.type === 'LogicalExpression';
    if (isClassNode(node) || (isChoice && origins.exportNameOf(node))) continue;
    for (const use of nodesIn(node).filter(isVariableUse))
      named.add(origins.of(use, memberChainFrom(use).path).node);
  }
  return named;
}

/** The user's functions that a node calls, each with what it is to the node. */
export function functionsOf(node: PlanNode): [role: string, given: object][] {
  const { decoration, dispose, initializers } = node;
  const all = [
    ['factory', factoryFunctionOf(node)],
    ['decorator', decoration?.wrap],
    ['dispose option', dispose],
    ...initializers.map(({ run }) => ['initializer', run]),
  ];
  return all.filter((each): each is [string, () => unknown] => typeof each[1] === 'function');
}

/** The module whose method makes a node's instance. */
export function factoryMethodOf({ kind, registration }: PlanNode): FactoryRegistration['method'] {
  return kind === 'factory' && registration?.kind === 'factory' ? registration.method : undefined;
}

function namedBy(graph: CompiledGraph): unknown[] {
  const { types } = graph.plan.contents;
  const inType = (type: TypeRef | undefined): unknown[] => {
    const bound = type && types.bind(type);
    if (!bound) return [];
    const value = runTimeValue(bound) ?? (bound as { declaration?: Declaration }).declaration?.value;
    return [value, ...argumentsOf(bound).flatMap(inType)];
  };
  return [
    ...[...graph.nodes].flatMap((node) => [
      node.class,
      factoryMethodOf(node)?.class,
      ...functionsOf(node).map(([, given]) => given),
      ...[node.service, ...(node.bindings ?? [])].flatMap(inType),
      ...graph.inputsOf(node).map((input) => input.kind === 'value' && input.value),
    ]),
    ...graph.lookups.flatMap(({ type, key }) => [...inType(type), key]),
  ];
}
