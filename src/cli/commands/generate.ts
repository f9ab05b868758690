import { resolve } from 'node:path';
import type { GenerateResult } from '../../generate/shared/generator.js';
import { ScanwireError } from '../../model/errors.js';
import { EXIT, usageError } from '../command.js';
import type { Command, Flags, Options } from '../command.js';
import type { Output } from '../output.js';
import { MODULE_OPTIONS, planLaunch, runGenerator } from '../run-module.js';
import { watch } from '../watch.js';

/** The module ran, and these were found in its wiring. */
const FINDINGS: readonly string[] = ['invalid-wiring', 'not-compilable'];

export const generate: Command = {
  name: 'generate',
  operands: ['<module>'],
  summary: 'Write the catalog of a scan, for bundles and wherever there is no disk',
  details: 'The module exports the scan. The application runs it as wiring.using(catalog).into(services).',
  options: { ...fileOptions('catalog'), ...MODULE_OPTIONS },
  run: ([module], flags, output) => writeFile('generate', module!, flags, output),
};

/** The options of a command that writes one generated file. */
export function fileOptions(noun: string): Options {
  return {
    out: {
      value: 'file',
      short: 'o',
      help: `The ${noun}, as TypeScript or JavaScript by its extension (required)`,
    },
    check: { help: `Write nothing, and fail if the ${noun} is stale` },
    watch: { help: 'Write it again after each change; with --json, one line per run' },
  };
}

/** Brings the file up to date: once, or after each change. Gives the exit code. */
export async function writeFile(
  command: 'generate' | 'compile',
  module: string,
  flags: Flags,
  output: Output,
): Promise<number> {
  const { out, check = false } = flags;
  const compile = command === 'compile';
  if (!out) {
    const example = `scanwire ${command} ${module} --out ${compile ? 'services' : 'catalog'}.ts`;
    throw usageError(`${command} needs --out <file>.`, `As in: ${example}`);
  }
  if (check && flags.watch) throw usageError('--check and --watch cannot be used together.');
  const launch = planLaunch(module, flags, { out: resolve(out), check, compile });
  if (!flags.watch) {
    try {
      const result = await runGenerator(launch);
      report(result, out, output);
      return result.status === 'stale' ? EXIT.found : EXIT.ok;
    } catch (error) {
      if (!compile || !(error instanceof ScanwireError) || !FINDINGS.includes(error.code)) throw error;
      output.error(error);
      return EXIT.found;
    }
  }
  output.remarks.line('Watching for changes. Ctrl+C stops.');
  await watch({
    module: launch.job.module,
    out: resolve(out),
    async run(signal) {
      try {
        const result = await runGenerator(launch, signal);
        report(result, out, output, 0);
        return result.watch;
      } catch (error) {
        if (!signal.aborted) output.error(error, 0);
        return (error as { watch?: string[] }).watch ?? [];
      }
    },
  });
  return EXIT.ok;
}

function report(result: GenerateResult, file: string, output: Output, indent?: number): void {
  const { status, differences, warnings } = result;
  const headline = {
    written: `Wrote ${file}.`,
    unchanged: `${file} is up to date.`,
    stale: `${file} is stale.`,
  };
  output.result(
    { file, ...result },
    (text) => {
      for (const warning of warnings) output.remarks.finding('warning', warning);
      text.line([status === 'stale' ? 'red' : 'green', headline[status]]);
      if (status !== 'stale') return;
      for (const difference of differences) text.line(`  ${difference}`);
      text.line('Run the same command without --check.');
    },
    indent,
  );
}
