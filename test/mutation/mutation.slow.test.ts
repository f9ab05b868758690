import { beforeAll, expect, it } from 'vitest';
import { App } from '../cli/run.js';
import { application, seeded, under } from './application.js';
import type { Files } from './application.js';
import { MISTAKES, shipped } from './mistakes.js';
import type { Mutant } from './mistakes.js';

// MUTATION_SEEDS=100-199 tries other applications.
const [first, last] = (process.env.MUTATION_SEEDS ?? '1-20').split('-').map(Number);
const SEEDS = Array.from({ length: last - first + 1 }, (_, at) => first + at);

/** Starts each application, and prints its object graph and what scanwire had to say. */
const START = `import { contract } from 'scanwire';
  // A list is in the order of its files, which a move changes rightly.
  const nameOf = (value) => value.inner ? nameOf(value.inner) : value.constructor.name;
  function graphOf(value, seen) {
    if (Array.isArray(value))
      return value.toSorted((a, b) => nameOf(a).localeCompare(nameOf(b))).map((each) => graphOf(each, seen));
    if (typeof value !== 'object') return String(value);
    if (seen.includes(value)) return '#' + seen.indexOf(value);
    seen.push(value);
    return [value.constructor.name, ...Object.keys(value).map((key) => [key, graphOf(value[key], seen)])];
  }
  const outcomes = [];
  for (const module of process.argv.slice(2)) {
    try {
      const provider = (await import('./' + module)).default.build({ onWarning: 'ignore' });
      const roots = [provider.get(contract('Shop')), provider.get(contract('Shop'))];
      outcomes.push({ graph: JSON.stringify(graphOf(roots, [])), said: provider.warnings.map((each) => each.message) });
    } catch (error) {
      outcomes.push({ said: [error.name === 'ScanwireError' ? error.message : 'Not ours: ' + error.name] });
    }
  }
  console.log(JSON.stringify(outcomes));`;

interface Outcome {
  graph?: string;
  said: string[];
}

let project: App;
let sound: Outcome[];
let soundModules: string[];

/** Writes an application into a folder of its own, and gives the module of its services. */
function write(folder: string, files: Files) {
  project.write(under(folder, files));
  return `${folder}/${'dist/services.js' in files ? 'dist/services.js' : 'src/services.ts'}`;
}

/** Builds run on plain Node, as they would in production. */
function start(modules: string[]): Outcome[] {
  const outcomes = new Map<string, Outcome>();
  for (const [extension, loader] of [
    ['.js', []],
    ['.ts', ['--import', 'tsx']],
  ] as const) {
    const some = modules.filter((module) => module.endsWith(extension));
    JSON.parse(project.run(...loader, 'start.js', ...some)).forEach((each, at) =>
      outcomes.set(some[at], each),
    );
  }
  return modules.map((module) => outcomes.get(module)!);
}

function check(module: string): string[] {
  const { data } = project.json('check', module, '--strict');
  return (data.error ? [data.error] : [...data.problems, ...data.warnings]).map((each) => each.message);
}

beforeAll(() => {
  project = new App({ 'start.js': START });
  soundModules = SEEDS.map((seed) => write(`sound-${seed}`, shipped(application(seeded(seed)))));
  sound = start(soundModules);
});

it('says nothing of the sound applications', () => {
  expect(sound.flatMap(({ said }) => said)).toEqual([]);
  expect(soundModules.slice(0, 4).flatMap(check)).toEqual([]);
});

it.each(Object.entries(MISTAKES).map(([kind, make], at) => ({ kind, make, at })))(
  'gives the same objects, or names the place, when people $kind',
  ({ kind, make, at }) => {
    // A stale catalog takes two more processes for each application.
    const seeds = kind === 'leave the catalog stale' ? SEEDS.slice(0, Math.ceil(SEEDS.length / 2)) : SEEDS;
    const mutants: Mutant[] = seeds.map((seed) => make(application(seeded(seed)), seeded(seed * 31 + at)));
    const modules = mutants.map(({ files, afterCatalog }, index) => {
      const folder = `${at}-${seeds[index]}`;
      const module = write(folder, files);
      if (afterCatalog) {
        const [wiring, out] = ['wiring', 'catalog'].map((name) => module.replace('services', name));
        expect(project.scanwire('generate', wiring, '--out', out).stderr).toBe('');
        write(folder, afterCatalog);
      }
      return module;
    });

    const tally = { same: 0, 'named at start': 0, 'named by check': 0 };
    const silent = start(modules).flatMap(({ graph, said }, index) => {
      const { what, places, afterCatalog } = mutants[index];
      const namesIt = (messages: string[]) =>
        messages.some((text) => places.some((place) => text.includes(place)));
      // After an edit, the graph of before is the wrong one.
      if (graph && graph === sound[index].graph && !afterCatalog) tally.same++;
      else if (namesIt(said)) tally['named at start']++;
      else if (namesIt(check(modules[index]))) tally['named by check']++;
      else return [{ seed: seeds[index], what, said }];
      return [];
    });
    console.log(
      `${kind}: ${mutants.length} tried, ${Object.entries(tally)
        .map(([how, many]) => `${many} ${how}`)
        .join(', ')}`,
    );
    expect(silent).toEqual([]);
  },
);
