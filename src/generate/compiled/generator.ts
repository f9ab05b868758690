import type { Generator, Place, Rendered } from '../shared/generator.js';
import { ServiceCollection, checkWiring } from '../../container/internal.js';
import type { Contents } from '../../container/internal.js';
import { badArgument } from '../../model/arguments.js';
import { combine, count } from '../../model/errors.js';
import type { Chain } from '../../scan/internal.js';
import { CompiledGraph } from './graph.js';
import { lookupsOf } from './lookups.js';
import { isGlobal } from './output.js';
import { MARK, printWiring } from './printing.js';
import { ProjectFiles } from './project-files.js';
import { Refusals } from './refusals.js';
import { WiringSource } from './wiring-source.js';

/** Writes the container's plan of a scan or collection as plain code. A scan runs with `profiles`, if given. */
export function compiledWiring(profiles?: readonly string[]): Generator {
  return {
    mark: MARK,
    noun: 'compiled wiring',
    placeholder: { createProvider: tooEarly },
    render: async (wiring, place) =>
      render(await contentsOf(wiring, profiles), place, profiles !== undefined),
  };
}

/** What a wiring module gets if it imports the file that is being written. */
function tooEarly(): never {
  throw new Error(
    'The wiring module calls createProvider() while it loads. Start the application elsewhere.',
  );
}

async function contentsOf(wiring: unknown, profiles: readonly string[] | undefined): Promise<Contents> {
  let services = wiring as ServiceCollection;
  if ('~plan' in Object(wiring) && 'into' in Object(wiring)) {
    const scan = wiring as Chain;
    const plan = scan['~plan'];
    const context = profiles ? { ...plan.context, profiles } : plan.context;
    // A catalog may be stale, and knows neither where types are declared nor where classes come from.
    const fromDisk = { ...plan, context, catalog: undefined, onWarning: 'ignore' as const };
    await new (scan.constructor as typeof Chain)(fromDisk).into((services = new ServiceCollection()));
  } else if (!('~contents' in Object(wiring)))
    throw badArgument('compile', 'a scan or a ServiceCollection', wiring);
  return services['~contents']() as Contents;
}

async function render(contents: Contents, place: Place, hasProfiles: boolean): Promise<Rendered> {
  const { plan, problems, warnings } = checkWiring(contents.copy());
  if (problems.length > 0)
    throw combine(
      'invalid-wiring',
      `The wiring cannot be compiled: ${count(problems.length, 'problem')}.`,
      problems,
    );

  const { module } = place;
  const graph = new CompiledGraph(plan, lookupsOf(plan));
  const files = new ProjectFiles(place);
  const found = await files.importsFor(graph);
  const source = new WiringSource(files.ofWiring());
  const isolates = place.standIns.scans.some(({ requests }) => requests.some((request) => request.isolate));
  const refusals = new Refusals(graph, source, (value) => found.has(value) || isGlobal(value), module).find({
    hasProfiles,
    isolates,
  });
  if (refusals.length > 0)
    throw combine(
      'not-compilable',
      `The wiring cannot be compiled: ${count(refusals.length, 'problem')}.`,
      refusals,
    );

  return {
    text: printWiring(graph, files, found, source.inputs),
    warnings: [...contents.scans.flatMap((scan) => scan.warnings), ...warnings],
  };
}
