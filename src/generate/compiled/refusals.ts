import type { ScanwireError } from '../../model/errors.js';
import { isClass } from '../../model/lineage.js';
import type { Expression } from '../../reader/expressions/origins.js';
import type { Place } from '../shared/generator.js';
import type { CompiledGraph } from './graph.js';
import { isGlobal } from './output.js';
import { exportedExpression, factoryMethodOf } from './references.js';
import type { ImportedValue } from './references.js';
import { refusalErrors } from './refusal.js';
import type { Refusal } from './refusal.js';
import { refusedDecisions, refusedState } from './refused-code.js';
import { RefusedValues } from './refused-values.js';
import type { Recorder } from './source/recorder.js';
import { WiringSource } from './source/wiring-source.js';

/** A plan, with all that is known of the run that made it. */
export interface Compilation {
  readonly graph: CompiledGraph;
  readonly place: Place;
  readonly recorder: Recorder;
  readonly references: ReadonlyMap<unknown, ImportedValue>;
}

export async function readWiringSource(compilation: Compilation): Promise<WiringSource> {
  const { graph, place, recorder, references } = compilation;
  const { module, out, standIns } = place;
  const scanned = graph.plan.contents.scans.flatMap((scan) =>
    scan.classes.map((each) => each.description.value),
  );
  const classes: Expression[] = [];
  for (const type of new Set([...scanned, ...[...graph.nodes].map((node) => node.class)])) {
    const source = type && (await standIns.sourceOf(type));
    if (source) classes.push(...exportedExpression(source, recorder));
  }
  return new WiringSource(recorder, {
    module,
    files: standIns.ranFiles.filter((file) => file !== module && file !== out).sort(),
    classes,
    // What a class takes is planned now, so its export must not be a choice that is made later.
    imported: [...references].flatMap(([value, { source }]) =>
      isClass(value) ? [] : exportedExpression(source, recorder),
    ),
    canRefer: (value) => references.has(value) || isGlobal(value),
  });
}

/** All that cannot be written as code. `hasProfiles` tells that --profile was given. */
export function refusalsOf(
  compilation: Compilation,
  source: WiringSource,
  hasProfiles: boolean,
): ScanwireError[] {
  const { graph, place, recorder, references } = compilation;
  const values = new RefusedValues(graph, source, (value) => references.has(value) || isGlobal(value));
  for (const holder of recorder.argumentHolders.keys())
    values.requireExport(holder, 'An object of arguments');
  const refusals = [
    ...isolatedSources(compilation),
    ...values.found,
    ...refusedDecisions(source, hasProfiles),
    ...refusedState(source, readersOf(compilation)),
  ];
  return refusalErrors(refusals, place.module);
}

function isolatedSources({ place, recorder }: Compilation): Refusal[] {
  if (!place.standIns.scans.some(({ requests }) => requests.some((request) => request.isolate))) return [];
  const options = recorder.givensOf(true).find(({ part }) => part?.path[0] === 'isolate');
  const headline =
    'Plugins cannot be isolated in a file with static imports: one that fails would stop the application.';
  return [
    { headline, place: options?.call, wayOut: 'Drop isolate, or wire the plugins with the container.' },
  ];
}

/** The factory methods, classes, functions and objects whose code the output runs, by name. */
function readersOf({ graph, recorder, references }: Compilation): [string, Expression][] {
  const methods = [...graph.nodes].flatMap((node) => {
    const method = factoryMethodOf(node);
    const source = method && references.get(method.class)?.source;
    const types = source ? exportedExpression(source, recorder) : [];
    return types.map((type): [string, Expression] => [
      node.name,
      { ...type, path: [...type.path, method!.name] },
    ]);
  });
  const made = new Set<unknown>([...graph.nodes].map((node) => node.class));
  const values = [...references]
    .filter(([value, { source }]) => !source.declaration || made.has(value))
    .flatMap(([, { source }]) =>
      exportedExpression(source, recorder).map((part): [string, Expression] => [
        source.location.path.join('.'),
        part,
      ]),
    );
  return [...methods, ...values];
}
