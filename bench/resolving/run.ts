import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { printRace, printTarget, race, runProcess, sampleOf } from '../measure.js';
import type { Sample } from '../measure.js';

const bench = fileURLToPath(new URL('..', import.meta.url));

function contestant(work: string, args: readonly string[], flags: readonly string[] = []): () => Sample {
  return () =>
    sampleOf(
      runProcess(process.execPath, [
        '--expose-gc',
        ...flags,
        `${bench}dist/resolving/worker.js`,
        work,
        ...args,
      ]),
    );
}

function peers(work: string): Record<string, () => Sample> {
  return {
    InversifyJS: contestant(work, ['inversify']),
    'InversifyJS, jitless: false': contestant(work, ['inversify', 'jit']),
    'typed-inject': contestant(work, ['typed-inject']),
    ...peersWithScopes(work),
  };
}

function peersWithScopes(work: string): Record<string, () => Sample> {
  return { awilix: contestant(work, ['awilix']), tsyringe: contestant(work, ['tsyringe']) };
}

/** Gives scanwire's time divided by the fastest peer's. */
function compare(
  title: string,
  work: string,
  rounds: number,
  rivals: Record<string, () => Sample>,
  extras: Record<string, () => Sample> = {},
): number {
  const results = race<string>(rounds, { scanwire: contestant(work, ['scanwire']), ...rivals, ...extras });
  const timeOf = (name: string): number => Object.values(results[name]!)[0]!;
  printRace(title, results);
  return timeOf('scanwire') / Math.min(...Object.keys(rivals).map(timeOf));
}

function withoutGeneratedCode(work: string): Record<string, () => Sample> {
  return {
    'scanwire, no generated code': contestant(
      work,
      ['scanwire'],
      ['--import', `${bench}dist/resolving/forbid-code.js`],
    ),
  };
}

export function benchResolving(wanted: (name: string) => boolean): void {
  // Compiled ahead, so that no loader runs in the measured processes.
  const sources = readdirSync(`${bench}resolving`, { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.ts'),
  );
  buildSync({
    entryPoints: [`${bench}measure.ts`, ...sources.map((file) => `${bench}resolving/${file}`)],
    outdir: `${bench}dist`,
    format: 'esm',
  });

  if (wanted('transient')) {
    const extras = { ...withoutGeneratedCode('transient'), 'by hand': contestant('transient', ['by-hand']) };
    const ratio = compare('Transient graph of 13 objects', 'transient', 5, peers('transient'), extras);
    printTarget('fastest peer / scanwire', 1 / ratio, 'at least', 3);
  }
  if (wanted('scoped')) {
    const ratio = compare(
      'New scope, 13 scoped objects, dispose',
      'scoped',
      5,
      peersWithScopes('scoped'),
      withoutGeneratedCode('scoped'),
    );
    printTarget('fastest peer / scanwire', 1 / ratio, 'at least', 5);
  }
  if (wanted('singleton')) {
    const ratio = compare('Singleton lookups over 500 services', 'singleton', 5, peers('singleton'));
    printTarget('fastest peer / scanwire', 1 / ratio, 'at least', 1);
  }
  if (wanted('once')) {
    const ratio = compare('Register, validate and resolve 1,000 services once', 'once', 21, peers('once'));
    printTarget('scanwire / fastest peer', ratio, 'at most', 1.5);
  }
}
