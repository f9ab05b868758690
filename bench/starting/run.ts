import { rmSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { printRace, printTarget, race, runProcess } from '../measure.js';
import { createApplication } from './application.js';
import { editing, program } from './contestants.js';
import type { Contestant } from './contestants.js';
import { writePrograms } from './programs.js';
import { createModules } from './project.js';
import type { Project } from './project.js';

/** `start` stands for all from `catalog` to `rescan`. */
export const STARTING_BENCHMARKS = [
  'start',
  'catalog',
  'warm',
  'cold',
  'second',
  'edit',
  'rescan',
  'tsx',
  'scale',
];

type Wanted = (name: string) => boolean;
/** The benchmark that it belongs to, the two contestants, and the most that their ratio may be. */
type Target<Name> = readonly [benchmark: string, one: Name, other: Name, most: number];

/** Races only the contestants that the wanted targets compare. */
function compare<Name extends string>(
  title: string,
  rounds: number,
  contestants: Record<Name, Contestant>,
  targets: readonly Target<NoInfer<Name>>[],
  wanted: Wanted,
): void {
  const chosen = targets.filter(([benchmark]) => wanted(benchmark));
  if (chosen.length === 0) return;
  const needed = Object.entries<Contestant>(contestants).filter(([name]) =>
    chosen.some(([, one, other]) => name === one || name === other),
  );
  const results = race(rounds, Object.fromEntries(needed));
  printRace(title, results);
  for (const [, one, other, most] of chosen)
    printTarget(`${one} / ${other}`, results[one]!.ms! / results[other]!.ms!, 'at most', most);
}

async function withProjects(
  projects: readonly Project[],
  use: (...projects: Project[]) => void,
): Promise<void> {
  try {
    projects.forEach(writePrograms);
    // The cache does not trust the time stamps of files that were written a moment ago.
    await setTimeout(2500);
    use(...projects);
  } finally {
    for (const { root } of projects) rmSync(root, { recursive: true, force: true });
  }
}

function compiled(title: string, project: Project, wanted: Wanted): void {
  const generate = ['generate', 'dist/wiring.js', '--out', 'dist/wiring.catalog.js'];
  if (wanted('catalog'))
    runProcess(process.execPath, ['node_modules/scanwire/dist/cli.js', ...generate], project.root);
  compare(
    `Starting on ${title}, compiled, 200 selected`,
    7,
    {
      'imports by hand': program(project, 'dist/by-hand.js'),
      catalog: program(project, 'dist/catalog.js'),
      'cold start': program(project, 'dist/disk.js', { start: 1 }),
      'second start': program(project, 'dist/disk.js', { start: 2 }),
      'warm start': program(project, 'dist/disk.js'),
      'further scan': program(project, 'dist/rescan.js'),
      'awilix, all files': program(project, 'dist/awilix-all.js'),
      'awilix, narrowed glob': program(project, 'dist/awilix-narrowed.js'),
    },
    [
      // A catalog still runs the rules at each start. Compiled wiring is the way to do better.
      ['catalog', 'catalog', 'imports by hand', 1.9],
      ['warm', 'warm start', 'imports by hand', 1.75],
      ['warm', 'warm start', 'awilix, narrowed glob', 1],
      ['cold', 'cold start', 'awilix, all files', 1],
      // Both do the same work, so all that is allowed for is noise.
      ['second', 'second start', 'warm start', 1.1],
      ['rescan', 'further scan', 'warm start', 0.2],
    ],
    wanted,
  );
}

/** Each contestant has its own copy of the project, so that no edit reaches another. */
function edited(
  title: string,
  file: string,
  [untouched, one, other]: readonly Project[],
  wanted: Wanted,
): void {
  const body = editing(one!, /run\(input.*\{\n/, (edit) => `    input += ${edit};\n`);
  const head = editing(other!, /^/, (edit) => `export class Added${edit} {}\n`);
  compare(
    `Starting after an edit of one of ${title}`,
    5,
    {
      'warm start': program(untouched!, file),
      'a line added to a method': program(one!, file, { edit: body }),
      'a class added': program(other!, file, { edit: head }),
    },
    [
      ['edit', 'a line added to a method', 'warm start', 1.5],
      ['edit', 'a class added', 'warm start', 1.5],
    ],
    wanted,
  );
}

function fromSource(project: Project): void {
  const results = race(3, {
    'scanwire, cold cache': program(project, 'src/disk.ts', { start: 1 }),
    'node-dependency-injection': program(project, 'src/autowire.ts', { classes: 1000 }),
  });
  printRace('Starting on 1,000 .ts modules under tsx', results);
  const ratio = results['node-dependency-injection'].ms! / results['scanwire, cold cache'].ms!;
  printTarget('Autowire / scanwire', ratio, 'at least', 5);
}

function scaling(small: Project, large: Project): void {
  for (const start of [1, undefined] as const) {
    const results = race(3, {
      '1,000 modules': program(small, 'dist/disk.js', { start, fewFiles: true }),
      '10,000 modules': program(large, 'dist/disk.js', { start, fewFiles: true }),
    });
    printRace(`Ten times the modules, ${start ? 'cold' : 'warm'} cache, under ulimit -n 256`, results);
    const growth = (unit: string): number =>
      results['10,000 modules'][unit]! / results['1,000 modules'][unit]!;
    printTarget('growth in time', growth('ms'), 'at most', 12);
    printTarget('growth in memory', growth('MB'), 'at most', 12);
  }
}

export async function benchStarting(asked: Wanted): Promise<void> {
  const wanted: Wanted = (name) => asked(name) || asked('start');
  if (['catalog', 'warm', 'cold', 'second', 'rescan'].some(wanted)) {
    await withProjects([createModules(1000), createApplication()], (modules, application) => {
      compiled('1,000 small modules', modules, wanted);
      compiled('an application of 750 files', application, wanted);
    });
  }
  if (wanted('edit')) {
    await withProjects(Array.from({ length: 3 }, createApplication), (...copies) => {
      edited('750 compiled files', 'dist/disk.js', copies, wanted);
      edited('750 source files, under tsx', 'src/disk.ts', copies, wanted);
    });
  }
  if (asked('tsx')) await withProjects([createModules(1000)], fromSource);
  if (asked('scale')) await withProjects([createModules(1000), createModules(10_000)], scaling);
}
