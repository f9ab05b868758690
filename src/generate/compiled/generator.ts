import { combine, count } from '../../model/errors.js';
import type { ScanwireError } from '../../model/errors.js';
import { Origins } from '../../reader/expressions/origins.js';
import { examineWithSources } from '../check/examination.js';
import type { Examination } from '../check/examination.js';
import { dialectOf } from '../shared/dialect.js';
import { hasHeader } from '../shared/generated-file.js';
import type { FileGenerator, Place, Rendered } from '../shared/generator.js';
import { ImportFinder } from '../shared/import-finder.js';
import { collectWiring, isScan } from '../shared/wiring-export.js';
import { CompiledGraph } from './graph.js';
import { lookupsOf } from './lookups.js';
import { COMPILED_HEADER, printWiring } from './printing.js';
import { ProjectFiles } from './project-files.js';
import { referencesOf } from './references.js';
import { readWiringSource, refusalsOf } from './refusals.js';
import { Recorder } from './source/recorder.js';

/** Writes the container's plan of a scan or collection as plain code. A scan runs with `profiles`, if given. */
export function compiledWiring(profiles?: readonly string[]): FileGenerator {
  return {
    isOwn: (text) => hasHeader(text, COMPILED_HEADER),
    noun: 'compiled wiring',
    placeholder: { createProvider: tooEarly },
    recorderFor: (module, reader) => new Recorder(new Origins(reader), module),
    async render(wiring, place) {
      // A catalog knows neither where types are declared nor where classes come from.
      const contents = await collectWiring(wiring, { profiles, fromDisk: true });
      const scans = isScan(wiring) ? [{ plan: wiring['~plan'] }, ...contents.scans] : contents.scans;
      const examination = await examineWithSources(contents, place.verdicts, place.module, scans);
      return render(examination, place, profiles !== undefined);
    },
  };
}

/** What a wiring module gets if it imports the file that is being written. */
function tooEarly(): never {
  throw new Error(
    'The wiring module calls createProvider() while it loads. Start the application elsewhere.',
  );
}

async function render(
  { plan, problems, warnings }: Examination,
  place: Place,
  hasProfiles: boolean,
): Promise<Rendered> {
  const { module, out, standIns, verdicts } = place;
  for (const { class: type } of plan.nodes)
    if (type && !plan.contents.types.describe(type)) standIns.requireDefaults(type);
  stopFor('invalid-wiring', [...problems, ...warnings.filter((each) => verdicts.stops(each))]);

  const recorder = standIns.calls as Recorder;
  const graph = new CompiledGraph(plan, lookupsOf(plan));
  const dialect = dialectOf(out, [module, ...standIns.files]);
  const finder = new ImportFinder(standIns, out, dialect);
  const references = await referencesOf(graph, recorder, place, finder);
  const compilation = { graph, place, recorder, references };
  const source = await readWiringSource(compilation);
  stopFor('not-compilable', refusalsOf(compilation, source, hasProfiles));

  const files = new ProjectFiles(place, dialect, finder, references, recorder.origins);
  const { exportedArguments, argumentHolders } = recorder;
  const facts = {
    namedInputs: source.namedInputs(),
    exportedArguments,
    argumentHolders,
    enumValues: source.literals.enumValues,
  };
  return {
    text: printWiring(graph, files, references, facts),
    warnings,
  };
}

function stopFor(code: string, problems: readonly ScanwireError[]): void {
  if (problems.length > 0)
    throw combine(code, `The wiring cannot be compiled: ${count(problems.length, 'problem')}.`, problems);
}
