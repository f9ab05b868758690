import { spawnSync } from 'node:child_process';

/** What a contestant's process prints as its last line. */
export type Sample = Readonly<Record<string, number>>;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((one, other) => one - other);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)]! + sorted[Math.ceil(middle)]!) / 2;
}

export function runProcess(command: string, args: readonly string[], cwd?: string): string {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

export function sampleOf(output: string): Sample {
  return JSON.parse(output.trim().split('\n').at(-1)!) as Sample;
}

/** Runs the contestants in turn, round after round, so that drift in the machine touches all alike. */
export function race<Name extends string>(
  rounds: number,
  contestants: Record<Name, () => Sample>,
): Record<Name, Sample> {
  const entries = Object.entries<() => Sample>(contestants).map(([name, run]) => ({
    name,
    run,
    samples: [] as Sample[],
  }));
  for (let round = 0; round < rounds; round++) for (const { run, samples } of entries) samples.push(run());
  const medians = (samples: readonly Sample[]): Sample =>
    Object.fromEntries(
      Object.keys(samples[0]!).map((field) => [field, median(samples.map((sample) => sample[field]!))]),
    );
  return Object.fromEntries(entries.map(({ name, samples }) => [name, medians(samples)])) as Record<
    Name,
    Sample
  >;
}

export function printRace(title: string, results: Readonly<Record<string, Sample>>): void {
  console.log(`\n${title}`);
  for (const [name, sample] of Object.entries(results)) {
    const figures = Object.entries(sample).map(([unit, value]) => `${value.toFixed(1).padStart(10)} ${unit}`);
    console.log(`  ${name.padEnd(34)}${figures.join('')}`);
  }
}

export function printTarget(
  claim: string,
  ratio: number,
  bound: 'at least' | 'at most',
  target: number,
): void {
  const met = bound === 'at least' ? ratio >= target : ratio <= target;
  console.log(`  ${met ? 'met' : 'MISSED'}: ${claim} is ${ratio.toFixed(2)} (${bound} ${target})`);
}
