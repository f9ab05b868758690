#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command as Program, CommanderError } from 'commander';
import { ScanwireError } from '../model/errors.js';
import { EXIT, usageError } from './command.js';
import type { Command, Flags } from './command.js';
import { check } from './commands/check.js';
import { explain } from './commands/explain.js';
import { compile, generate } from './commands/generate.js';
import { graph } from './commands/graph.js';
import { inspect } from './commands/inspect.js';
import { list } from './commands/list.js';
import { Terminal } from './terminal.js';

const COMMANDS: readonly Command[] = [inspect, list, check, explain, graph, generate, compile];
const USAGE_ERRORS: readonly string[] = ['invalid-usage', 'module-not-found'];

const NOTES = `
<module> is a TypeScript or JavaScript file that exports a scan, a ServiceCollection,
or a function that gives one. "scanwire <command> --help" lists a command's options.

Exit codes:
  0  Done
  1  Something was found: a wiring problem, a stale catalog, an unknown name, an unreadable file
  2  The command line is wrong
  3  The command could not do its work, as when the module or its scan fails`;

/** Gives the exit code. */
async function run(args: readonly string[], terminal: Terminal): Promise<number> {
  const { version } = createRequire(import.meta.url)('scanwire/package.json') as { version: string };
  let exitCode: number = EXIT.ok;
  // Commander's text is held back, since --json wants it as a value.
  let printed = '';
  const hold = (text: string): void => void (printed += text);
  const program = new Program('scanwire')
    .option('--json', 'Print the result, or the error, as JSON')
    .version(version, '-v, --version', 'Show the version')
    .helpOption('-h, --help', 'Show help')
    .helpCommand('help [command]', "Show a command's help")
    .addHelpText('after', NOTES)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ writeOut: hold, writeErr: hold })
    .exitOverride();
  for (const { name, operands, summary, details, options, run } of COMMANDS) {
    const command = program.command(name).arguments(operands).summary(summary);
    for (const option of options) command.addOption(option);
    command.description(`${summary}.\n${details}`).action(async () => {
      exitCode = await run(command.args, command.opts<Flags>(), terminal);
    });
  }

  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    const text = printed.trimEnd();
    if (error.exitCode !== 0)
      throw usageError(
        error.code === 'commander.help'
          ? `One of the commands is needed.\n\n${text}`
          : text.replace(/^error: /, ''),
      );
    terminal.result({ [error.code === 'commander.version' ? 'version' : 'help']: text }, (out) =>
      out.lines(text),
    );
  }
  return exitCode;
}

// A reader such as `head` may close the pipe early, which is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}
const args = process.argv.slice(2);
const terminal = new Terminal(args.includes('--json'));
// Never process.exit(), which would cut off what a pipe has not taken yet.
process.exitCode = await run(args, terminal).catch((error: unknown) => {
  terminal.error(error);
  return error instanceof ScanwireError && USAGE_ERRORS.includes(error.code) ? EXIT.usage : EXIT.failed;
});
