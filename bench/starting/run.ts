import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { printRace, printTarget, race, runProcess, sampleOf } from '../measure.js';
import type { Sample } from '../measure.js';
import { writePrograms } from './programs.js';
import { createProject } from './project.js';

interface Conditions {
  readonly cold?: boolean;
  readonly warm?: boolean;
  readonly tsx?: boolean;
  readonly fewFiles?: boolean;
}

function program(
  root: string,
  file: string,
  classes: number,
  { cold, warm, tsx, fewFiles }: Conditions = {},
): () => Sample {
  const node = [
    process.execPath,
    ...(tsx ? ['--import', 'tsx'] : []),
    'timer.js',
    `./${file}`,
    String(classes),
  ];
  const limit = fewFiles ? 'ulimit -n 256 && ' : '';
  const run = (): Sample => {
    if (cold) rmSync(join(root, 'node_modules/.cache'), { recursive: true, force: true });
    return sampleOf(runProcess('sh', ['-c', `${limit}exec "$@"`, 'sh', ...node], root));
  };
  // Runs that do not count fill the caches: the system's, tsx's and, unless cold, scanwire's two.
  return () => (warm && run(), run(), run());
}

async function withProjects(sizes: readonly number[], use: (...roots: string[]) => void): Promise<void> {
  const roots = sizes.map((modules) => {
    const root = createProject(modules);
    writePrograms(root, modules);
    return root;
  });
  try {
    // The cache does not trust the time stamps of files that were written a moment ago.
    await setTimeout(3000);
    use(...roots);
  } finally {
    for (const root of roots) rmSync(root, { recursive: true, force: true });
  }
}

function compiled(root: string): void {
  runProcess(
    process.execPath,
    ['node_modules/scanwire/dist/cli.js', 'generate', 'dist/wiring.js', '--out', 'dist/wiring.catalog.js'],
    root,
  );
  const results = race(15, {
    'imports by hand (200)': program(root, 'dist/by-hand.js', 200),
    catalog: program(root, 'dist/catalog.js', 200),
    'disk, cold cache': program(root, 'dist/disk.js', 200, { cold: true }),
    'disk, warm cache': program(root, 'dist/disk.js', 200, { warm: true }),
    'disk, warm, all 1,000 selected': program(root, 'dist/disk-all.js', 1000, { warm: true }),
    'awilix, all 1,000': program(root, 'dist/awilix-all.js', 1000),
    'awilix, glob narrowed to 200': program(root, 'dist/awilix-narrowed.js', 200),
  });
  printRace('Starting on 1,000 compiled modules, 200 selected', results);
  const ratio = (one: keyof typeof results, other: keyof typeof results): number =>
    results[one].ms! / results[other].ms!;
  printTarget('catalog / by hand', ratio('catalog', 'imports by hand (200)'), 'at most', 1.25);
  printTarget('warm / by hand', ratio('disk, warm cache', 'imports by hand (200)'), 'at most', 2);
  printTarget('warm / awilix', ratio('disk, warm cache', 'awilix, all 1,000'), 'at most', 0.5);
  printTarget('cold / awilix', ratio('disk, cold cache', 'awilix, all 1,000'), 'at most', 1);
  printTarget(
    'all selected / awilix',
    ratio('disk, warm, all 1,000 selected', 'awilix, all 1,000'),
    'at most',
    1,
  );
}

function fromSource(root: string): void {
  const results = race(5, {
    'scanwire, cold cache': program(root, 'src/disk.ts', 200, { cold: true, tsx: true }),
    'node-dependency-injection': program(root, 'src/autowire.ts', 1000, { tsx: true }),
  });
  printRace('Starting on 1,000 .ts modules under tsx', results);
  printTarget(
    'Autowire / scanwire',
    results['node-dependency-injection'].ms! / results['scanwire, cold cache'].ms!,
    'at least',
    5,
  );
}

function scaling(small: string, large: string): void {
  for (const cold of [true, false]) {
    const results = race(5, {
      '1,000 modules': program(small, 'dist/disk.js', 200, { cold, warm: !cold, fewFiles: true }),
      '10,000 modules': program(large, 'dist/disk.js', 2000, { cold, warm: !cold, fewFiles: true }),
    });
    printRace(`Ten times the modules, ${cold ? 'cold' : 'warm'} cache, under ulimit -n 256`, results);
    printTarget(
      'growth in time',
      results['10,000 modules'].ms! / results['1,000 modules'].ms!,
      'at most',
      12,
    );
    printTarget(
      'growth in memory',
      results['10,000 modules'].MB! / results['1,000 modules'].MB!,
      'at most',
      12,
    );
  }
}

export async function benchStarting(wanted: (name: string) => boolean): Promise<void> {
  if (wanted('start')) await withProjects([1000], compiled);
  if (wanted('tsx')) await withProjects([1000], fromSource);
  if (wanted('scale')) await withProjects([1000, 10_000], scaling);
}
