#!/usr/bin/env node
import { createRequire } from 'node:module';
import { ScanwireError, show } from '../model/errors.js';
import { EXIT, usageError } from './command.js';
import type { Command } from './command.js';
import { check } from './commands/check.js';
import { compile } from './commands/compile.js';
import { explain } from './commands/explain.js';
import { generate } from './commands/generate.js';
import { graph } from './commands/graph.js';
import { inspect } from './commands/inspect.js';
import { list } from './commands/list.js';
import { commandHelp, generalHelp } from './help.js';
import { Output } from './output.js';
import { parseArguments } from './parse-arguments.js';
import { didYouMean, suggest } from './suggest.js';

const COMMANDS: readonly Command[] = [inspect, list, check, explain, graph, generate, compile];
const USAGE_ERRORS: readonly string[] = ['invalid-usage', 'module-not-found'];

function commandNamed(name: string): Command {
  const command = COMMANDS.find((each) => each.name === name);
  if (command) return command;
  const names = COMMANDS.map((each) => each.name);
  throw usageError(
    name.startsWith('-') ? `A command must come before ${name}.` : `There is no command ${show(name)}.`,
    didYouMean(suggest(name, names)) || `The commands are ${names.join(', ')}. See "scanwire --help".`,
  );
}

async function run(args: readonly string[], output: Output): Promise<number> {
  const answer = (field: string, value: string): number => {
    output.result({ [field]: value }, (text) => text.lines(value));
    return EXIT.ok;
  };
  const [name, ...rest] = args.filter((each) => each !== '--json');
  if (name === undefined) throw usageError(`A command is needed.\n\n${generalHelp(COMMANDS)}`);
  if (name === '--version' || name === '-v') {
    const manifest = createRequire(import.meta.url)('scanwire/package.json') as { version: string };
    return answer('version', manifest.version);
  }
  if (['help', '--help', '-h'].includes(name))
    return answer('help', rest[0] ? commandHelp(commandNamed(rest[0])) : generalHelp(COMMANDS));
  const command = commandNamed(name);
  const { operands, flags } = parseArguments(command, args.toSpliced(args.indexOf(name), 1));
  return flags.help ? answer('help', commandHelp(command)) : command.run(operands, flags, output);
}

// A reader such as `head` may close the pipe early, which is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}
const args = process.argv.slice(2);
const output = new Output(args.includes('--json'));
// Never process.exit(), which would cut off what a pipe has not taken yet.
process.exitCode = await run(args, output).catch((error: unknown) => {
  output.error(error);
  return error instanceof ScanwireError && USAGE_ERRORS.includes(error.code) ? EXIT.usage : EXIT.failed;
});
