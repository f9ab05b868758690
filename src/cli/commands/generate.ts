import { once } from 'node:events';
import { resolve } from 'node:path';
import { Option } from 'commander';
import { locateOutput } from '../../generate/shared/generated-file.js';
import type { GenerateResult } from '../../generate/shared/generator.js';
import { Updater } from '../../generate/shared/updater.js';
import { generateInWorker } from '../../generate/shared/worker-process.js';
import type { Launch } from '../../generate/shared/worker-process.js';
import { ScanwireError } from '../../model/errors.js';
import { EXIT, outOption } from '../command.js';
import type { Command, Flags } from '../command.js';
import type { Terminal } from '../terminal.js';
import { MODULE_OPTIONS, WIRING_OPTIONS, planLaunch } from '../run-module.js';

/** The module ran, and these were found in its wiring. */
const FINDINGS: readonly string[] = ['invalid-wiring', 'not-compilable'];

export const generate: Command = {
  name: 'generate',
  operands: '<module>',
  summary: 'Write the catalog of a scan, for bundles and wherever there is no disk',
  details: 'The module exports the scan. The application runs it as wiring.using(catalog).into(services).',
  options: [...fileOptions('catalog'), ...MODULE_OPTIONS],
  run: ([module], flags, terminal) => writeFile(module!, { ...flags, compile: false }, terminal),
};

export const compile: Command = {
  name: 'compile',
  operands: '<module>',
  summary: 'Write the wiring as plain code, which needs no scanwire at run time',
  details:
    'The module exports a scan or a collection, as for check. The application calls createProvider(inputs) ' +
    'from the file that is written. Arguments must be literals, exported values or input("name").',
  options: [...fileOptions('compiled wiring'), ...WIRING_OPTIONS],
  run: ([module], flags, terminal) => writeFile(module!, { ...flags, compile: true }, terminal),
};

function fileOptions(noun: string): Option[] {
  return [
    outOption(`The ${noun}, as TypeScript or JavaScript by its extension (required)`).makeOptionMandatory(),
    new Option('--check', `Write nothing, and fail if the ${noun} is stale`).conflicts('watch'),
    new Option('--watch', 'Write it again after each change; with --json, one line per run'),
  ];
}

/** Brings the file up to date: once, or after each change. Gives the exit code. */
async function writeFile(
  module: string,
  flags: Flags & { compile: boolean },
  terminal: Terminal,
): Promise<number> {
  const { check, compile } = flags;
  const file = flags.out!;
  const launch = planLaunch(module, flags, { generate: { out: resolve(file), check, compile } });
  if (flags.watch) return watch(launch, file, terminal);
  try {
    const result = await generateInWorker(launch);
    report(result, file, terminal);
    return result.status === 'stale' ? EXIT.found : EXIT.ok;
  } catch (error) {
    if (!compile || !(error instanceof ScanwireError) || !FINDINGS.includes(error.code)) throw error;
    terminal.error(error);
    return EXIT.found;
  }
}

/** Goes on until the process is told to stop. Rejects when the watching itself fails. */
async function watch(launch: Launch, file: string, terminal: Terminal): Promise<number> {
  const updater = new Updater(launch.job.module, locateOutput(file), (signal) =>
    generateInWorker(launch, signal),
  );
  terminal.remarks.line('Watching for changes. Ctrl+C stops.');
  const failure = new Promise((_, onError) =>
    updater.watch(
      (update) =>
        'result' in update ? report(update.result, file, terminal, 0) : terminal.error(update.error, 0),
      { persistent: true, onError },
    ),
  );
  await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM'), failure]).finally(() =>
    updater.close(),
  );
  return EXIT.ok;
}

function report(result: GenerateResult, file: string, terminal: Terminal, indent?: number): void {
  const { status, differences, warnings } = result;
  const headline = {
    written: `Wrote ${file}.`,
    unchanged: `${file} is up to date.`,
    stale: `${file} is stale.`,
  };
  terminal.result(
    { file, status, differences, warnings },
    (text) => {
      for (const warning of warnings) terminal.remarks.finding('warning', warning);
      text.line([status === 'stale' ? 'red' : 'green', headline[status]]);
      if (status !== 'stale') return;
      for (const difference of differences) text.line(`  ${difference}`);
      text.line('Run the same command without --check.');
    },
    indent,
  );
}
