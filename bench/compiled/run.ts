import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { printRace, printTarget, race, runProcess, sampleOf } from '../measure.js';
import type { Sample } from '../measure.js';
import { application, tree } from '../resolving/graph.js';
import type { Part } from '../resolving/graph.js';
import { program } from '../starting/contestants.js';
import { wiringWith, writePrograms } from '../starting/programs.js';
import { createModules, write } from '../starting/project.js';
import type { Project } from '../starting/project.js';

/** `compiled` stands for all four. */
export const COMPILED_BENCHMARKS = [
  'compiled',
  'compiled-start',
  'compiled-transient',
  'compiled-once',
  'compiled-size',
];

const bench = fileURLToPath(new URL('..', import.meta.url));

function compile(root: string, wiring: string, out: string): void {
  runProcess(process.execPath, ['node_modules/scanwire/dist/cli.js', 'compile', wiring, '--out', out], root);
}

/** A folder with the classes, their compiled wiring, and the `new` calls that a person would write for the last. */
function writeGraph(root: string, lifetime: string, parts: readonly Part[]): string {
  const names = parts.map(({ type }) => type.name);
  const classes = parts.map(({ type, needs }) =>
    `export ${type}`.replace('{', `{ static inject = [${needs.map((need) => need.type.name)}];`),
  );
  const byHand = ({ type, needs }: Part): string => `new ${type.name}(${needs.map(byHand)})`;
  write(root, `${lifetime}/classes.js`, `${classes.join('\n')}\nexport const all = [${names}];`);
  write(
    root,
    `${lifetime}/by-hand.js`,
    `import { ${names} } from './classes.js';\nexport default () => ${byHand(parts.at(-1)!)};`,
  );
  write(
    root,
    `${lifetime}/wiring.js`,
    `import { scan } from 'scanwire';\nexport default scan(import.meta).from('classes.js').addClasses().withLifetime('${lifetime}');`,
  );
  compile(root, `${lifetime}/wiring.js`, `${lifetime}/compiled.js`);
  return join(root, lifetime);
}

function contestant(work: string, folder: string, ...args: string[]): () => Sample {
  const flags = work === 'once' ? ['--expose-gc'] : ['--disallow-code-generation-from-strings'];
  return () =>
    sampleOf(
      runProcess(process.execPath, [...flags, `${bench}dist/compiled/worker.js`, work, folder, ...args]),
    );
}

function start(project: Project): void {
  const { root, services } = project;
  writePrograms(project);
  // A wiring that is compiled may not read the environment.
  write(root, 'dist/fixed-wiring.js', wiringWith('{}'));
  compile(root, 'dist/fixed-wiring.js', 'dist/services.js');
  write(
    root,
    'dist/compiled.js',
    `import { createProvider } from './services.js';
const provider = createProvider();
export async function check() {
  const modules = await Promise.all(${JSON.stringify(services)}.map((path) => import('./' + path + '.js')));
  return modules.filter((module) => provider.get(module.default).run(1) > 0).length;
}`,
  );
  const results = race(21, {
    'by hand': program(project, 'dist/by-hand.js'),
    compiled: program(project, 'dist/compiled.js'),
  });
  printRace('Starting on 1,000 modules, 200 imported, with the provider made', results);
  printTarget('compiled / by hand', results.compiled.ms! / results['by hand'].ms!, 'at most', 1.15);
}

function transient({ root }: Project): void {
  const folder = writeGraph(root, 'transient', tree());
  const results = race(7, {
    'by hand': contestant('transient', folder, 'by-hand'),
    compiled: contestant('transient', folder, 'compiled'),
  });
  printRace('Transient graph of 13 objects, with code generation forbidden', results);
  printTarget('compiled / by hand', results.compiled.ns! / results['by hand'].ns!, 'at most', 1.5);
}

function once({ root }: Project): void {
  const folder = writeGraph(root, 'singleton', application(1000));
  const names = ['compiled', 'typed-inject', 'awilix', 'tsyringe', 'inversify'];
  const results = race(15, Object.fromEntries(names.map((name) => [name, contestant('once', folder, name)])));
  printRace('Load the wiring with its library, and resolve 1,000 services once', results);
  const [own, ...peers] = names.map((name) => results[name]!.ms!);
  printTarget('compiled / fastest peer', own! / Math.min(...peers), 'at most', 1);
}

function size({ root }: Project): void {
  const folder = writeGraph(root, 'scoped', tree());
  const kilobytes = (contents: string): Sample => {
    const { outputFiles } = buildSync({
      stdin: { contents, resolveDir: folder },
      bundle: true,
      minify: true,
      format: 'esm',
      write: false,
    });
    return { kB: gzipSync(outputFiles[0]!.contents).length / 1000 };
  };
  const results = {
    'by hand': kilobytes(`import make from './by-hand.js'; console.log(make());`),
    compiled:
      kilobytes(`import { Part12 } from './classes.js'; import { createProvider } from './compiled.js';
      const scope = createProvider().createScope(); console.log(scope.get(Part12)); await scope.dispose();`),
  };
  printRace('A bundle of 13 scoped services with disposal, minified and gzipped', results);
  printTarget('the added kB', results.compiled.kB! - results['by hand'].kB!, 'at most', 3);
}

export function benchCompiled(wanted: (name: string) => boolean): void {
  const chosen = [start, transient, once, size].filter(
    ({ name }) => wanted('compiled') || wanted(`compiled-${name}`),
  );
  if (chosen.length === 0) return;
  // Compiled ahead, so that no loader runs in the measured processes.
  const peers = readdirSync(`${bench}resolving/contestants`).map((file) => `resolving/contestants/${file}`);
  const sources = ['measure.ts', 'compiled/worker.ts', 'resolving/graph.ts', 'resolving/timing.ts', ...peers];
  buildSync({ entryPoints: sources.map((file) => bench + file), outdir: `${bench}dist`, format: 'esm' });
  const project = createModules(1000);
  try {
    for (const run of chosen) run(project);
  } finally {
    rmSync(project.root, { recursive: true, force: true });
  }
}
