import { resolve } from 'node:path';
import type { GenerateResult } from '../../catalog/generate/generate.js';
import { EXIT, usageError } from '../command.js';
import type { Command } from '../command.js';
import type { Output } from '../output.js';
import { MODULE_OPTIONS, planLaunch, runModule } from '../run-module.js';
import { watch } from '../watch.js';

export const generate: Command = {
  name: 'generate',
  operands: ['<module>'],
  summary: 'Write the catalog of a scan, for bundles and wherever there is no disk',
  details: 'The module exports the scan. The application runs it as wiring.using(catalog).into(services).',
  options: {
    out: {
      value: 'file',
      short: 'o',
      help: 'The catalog, as TypeScript or JavaScript by its extension (required)',
    },
    check: { help: 'Write nothing, and fail if the catalog is stale' },
    watch: { help: 'Generate again after each change; with --json, one line per run' },
    ...MODULE_OPTIONS,
  },
  async run([module], flags, output) {
    const { out, check = false } = flags;
    if (!out)
      throw usageError('generate needs --out <file>.', `As in: scanwire generate ${module} --out catalog.ts`);
    if (check && flags.watch) throw usageError('--check and --watch cannot be used together.');
    const launch = planLaunch(module!, flags, { out: resolve(out), check });
    if (!flags.watch) {
      const result = await runModule<GenerateResult>(launch);
      report(result, out, output);
      return result.status === 'stale' ? EXIT.found : EXIT.ok;
    }
    output.remarks.line('Watching for changes. Ctrl+C stops.');
    await watch({
      module: launch.job.module,
      out: resolve(out),
      async run(signal) {
        try {
          const result = await runModule<GenerateResult>(launch, signal);
          report(result, out, output, 0);
          return result.watch;
        } catch (error) {
          if (!signal.aborted) output.error(error, 0);
          return [];
        }
      },
    });
    return EXIT.ok;
  },
};

function report(
  { status, differences }: GenerateResult,
  file: string,
  output: Output,
  indent?: number,
): void {
  const headline = {
    written: `Wrote ${file}.`,
    unchanged: `${file} is up to date.`,
    stale: `${file} is stale.`,
  };
  output.result(
    { file, status, differences },
    (text) => {
      text.line([status === 'stale' ? 'red' : 'green', headline[status]]);
      if (status !== 'stale') return;
      for (const difference of differences) text.line(`  ${difference}`);
      text.line('Run the same command without --check.');
    },
    indent,
  );
}
