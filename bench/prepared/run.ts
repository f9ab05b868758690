import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { printRace, printTarget, race, runProcess, sampleOf } from '../measure.js';
import type { Sample } from '../measure.js';
import { createRoot, write } from '../starting/project.js';
import { CLASSES, classesIn, programFor } from './program.js';
import type { Style } from './program.js';

const modules = fileURLToPath(new URL('../../node_modules', import.meta.url));

const TITLES: Readonly<Record<Style, string>> = {
  plain: 'plain classes, as themselves',
  decorated: 'decorated classes, as interfaces with symbols',
};

/** A prepared scan into a fresh InversifyJS container, against binding the same classes by hand. */
export function benchPrepared(wanted: (name: string) => boolean): void {
  if (!wanted('prepared')) return;
  const root = createRoot();
  const styles = Object.keys(TITLES) as Style[];
  try {
    symlinkSync(join(modules, 'inversify'), join(root, 'node_modules/inversify'), 'junction');
    for (const style of styles) {
      write(root, `src/${style}.ts`, classesIn(style));
      write(root, `${style}.js`, programFor(style));
    }
    runProcess(
      process.execPath,
      [join(modules, 'typescript/bin/tsc'), '--experimentalDecorators', '--noCheck'],
      root,
    );
    for (const style of styles) {
      const run = (way: string) => (): Sample =>
        sampleOf(runProcess(process.execPath, [`${style}.js`, way], root));
      const results = race(5, { 'by hand': run('hand'), 'a prepared scan': run('scan') });
      printRace(`Fill a fresh InversifyJS container: ${CLASSES} ${TITLES[style]}`, results);
      const ratio = results['a prepared scan']['µs']! / results['by hand']['µs']!;
      printTarget('a prepared scan over binding by hand', ratio, 'at most', 3);
    }
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
