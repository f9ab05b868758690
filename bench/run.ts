import { availableParallelism, cpus, totalmem } from 'node:os';
import { COMPILED_BENCHMARKS, benchCompiled } from './compiled/run.js';
import { benchPrepared } from './prepared/run.js';
import { benchResolving } from './resolving/run.js';
import { STARTING_BENCHMARKS, benchStarting } from './starting/run.js';

const BENCHMARKS: readonly string[] = [
  'transient',
  'scoped',
  'singleton',
  'once',
  'prepared',
  ...STARTING_BENCHMARKS,
  ...COMPILED_BENCHMARKS,
];

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !BENCHMARKS.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose among: ${BENCHMARKS.join(', ')}.`);
  process.exit(2);
}
const wanted = (name: string): boolean => asked.length === 0 || asked.includes(name);

const memory = Math.round(totalmem() / 2 ** 30);
console.log(
  `Node ${process.version}, ${availableParallelism()} × ${cpus()[0]?.model}, ${memory} GiB. Medians.`,
);
benchResolving(wanted);
benchPrepared(wanted);
await benchStarting(wanted);
benchCompiled(wanted);
