import { beforeAll, expect, it } from 'vitest';
import { App } from '../cli/run.js';
import { application, seeded, under } from './application.js';
import type { Files } from './application.js';
import { MISTAKES, leaveCatalogStale, shipped } from './mistakes.js';
import type { Mutant } from './mistakes.js';

// MUTATION_SEEDS=100-199 tries other applications.
const [first, last] = (process.env.MUTATION_SEEDS ?? '1-20').split('-').map(Number);
const SEEDS = Array.from({ length: last - first + 1 }, (_, at) => first + at);

/** Starts each application, with default settings, and prints its object graph or the error that stopped it. */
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
      const provider = (await import('./' + module)).default.build();
      const roots = [provider.get(contract('Shop')), provider.get(contract('Shop'))];
      outcomes.push({ graph: JSON.stringify(graphOf(roots, [])) });
    } catch (error) {
      outcomes.push({ error: error.name === 'ScanwireError' ? error.message : 'Not ours: ' + error.name });
    }
  }
  console.log(JSON.stringify(outcomes));`;

interface Outcome {
  graph?: string;
  error?: string;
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

/** The messages with which `check` fails. */
function check(module: string): string[] {
  const { data } = project.json('check', module);
  if (data.ok) return [];
  return (data.error ? [data.error] : [...data.problems, ...data.warnings]).map((each) => each.message);
}

const namesPlace = ({ places }: Mutant, message = '') => places.some((place) => message.includes(place));

beforeAll(() => {
  project = new App({ 'start.js': START });
  soundModules = SEEDS.map((seed) => write(`sound-${seed}`, shipped(application(seeded(seed)))));
  sound = start(soundModules);
});

it('says nothing of the sound applications', () => {
  expect(sound.flatMap(({ error }) => error ?? [])).toEqual([]);
  expect(soundModules.slice(0, 4).flatMap(check)).toEqual([]);
});

it.each(Object.entries(MISTAKES).map(([kind, make], at) => ({ kind, make, at })))(
  'gives the same objects, or stops the start and names the place, when people $kind',
  ({ kind, make, at }) => {
    const mutants = SEEDS.map((seed) => make(application(seeded(seed)), seeded(seed * 31 + at)));
    const outcomes = start(mutants.map(({ files }, index) => write(`${at}-${SEEDS[index]}`, files)));
    const wrong = outcomes.flatMap(({ graph, error }, index) => {
      const isRight = graph ? graph === sound[index].graph : namesPlace(mutants[index], error);
      return isRight ? [] : { seed: SEEDS[index], what: mutants[index].what, error };
    });
    const started = outcomes.filter(({ graph }) => graph).length;
    console.log(`${kind}: ${mutants.length} tried, ${started} started, ${mutants.length - started} stopped`);
    expect(wrong).toEqual([]);
  },
);

// An application that reads a catalog never looks at the files that have changed, so its start cannot tell.
it('fails check, and names the class, when people leave the catalog stale', () => {
  // Each application takes two more processes.
  const unnoticed = SEEDS.slice(0, Math.ceil(SEEDS.length / 2)).flatMap((seed) => {
    const mutant = leaveCatalogStale(application(seeded(seed)), seeded(seed * 31 + 7));
    const module = write(`stale-${seed}`, mutant.files);
    const [wiring, out] = ['wiring', 'catalog'].map((name) => module.replace('services', name));
    expect(project.scanwire('generate', wiring, '--out', out).stderr).toBe('');
    write(`stale-${seed}`, mutant.afterCatalog!);
    return check(module).some((message) => namesPlace(mutant, message)) ? [] : { seed, what: mutant.what };
  });
  expect(unnoticed).toEqual([]);
});
