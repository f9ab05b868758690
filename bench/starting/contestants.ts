import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runProcess, sampleOf } from '../measure.js';
import type { Sample } from '../measure.js';
import type { Project } from './project.js';

/** Each call measures one start, in a process of its own. */
export type Contestant = () => Sample;

interface Conditions {
  /** How many classes the program must find. The default is the project's services. */
  readonly classes?: number;
  /** The start to measure, counted from an empty cache. The default is a later one. */
  readonly start?: 1 | 2 | 3;
  /** Runs before each start. */
  readonly edit?: () => void;
  readonly fewFiles?: boolean;
}

let caches = 0;

/** A `.ts` program runs under tsx. Each contestant has a cache of its own, so that they can take turns. */
export function program({ root, services }: Project, file: string, conditions: Conditions = {}): Contestant {
  const { classes = services.length, start, edit, fewFiles } = conditions;
  const cache = join(root, 'node_modules/.cache', `scanwire-${caches++}`);
  const loader = file.endsWith('.ts') ? ['--import', 'tsx'] : [];
  const node = [process.execPath, ...loader, 'timer.js', `./${file}`, String(classes)];
  const shell = `${fewFiles ? 'ulimit -n 256 && ' : ''}SCAN_CACHE="$0" exec "$@"`;
  const run = (): Sample => sampleOf(runProcess('sh', ['-c', shell, cache, ...node], root));
  let isPrimed = false;
  return () => {
    // Runs that do not count fill the caches: the system's, tsx's and scanwire's.
    if (!isPrimed) run();
    isPrimed = true;
    if (start) rmSync(cache, { recursive: true, force: true });
    for (let earlier = 1; earlier < (start ?? 1); earlier++) run();
    edit?.();
    return run();
  };
}

let edits = 0;

/** Saves one service again, as source and as compiled, with new text after the first match of a pattern. */
export function editing(
  { root, services }: Project,
  after: RegExp,
  text: (edit: number) => string,
): () => void {
  return () => {
    const added = text(++edits);
    const module = services[services.length >> 1]!;
    for (const file of [`src/${module}.ts`, `dist/${module}.js`, `dist/${module}.d.ts`]) {
      const path = join(root, file);
      writeFileSync(path, readFileSync(path, 'utf8').replace(after, `$&${added}`));
    }
  };
}
