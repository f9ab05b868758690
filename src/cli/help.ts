import type { Command, Options } from './command.js';

const COMMON: Options = {
  json: { help: 'Print the result, or the error, as JSON' },
  help: { short: 'h', help: 'Show help' },
};

export function optionsOf(command: Command): Options {
  return { ...command.options, ...COMMON };
}

export function usageOf({ name, operands }: Command): string {
  return ['scanwire', name, ...operands, '[options]'].join(' ');
}

function columns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

function optionRows(options: Options): [string, string][] {
  return Object.entries(options).map(([name, { value, short, help }]) => [
    `${short ? `-${short}, ` : ''}--${name}${value ? ` <${value}>` : ''}`,
    help,
  ]);
}

export function commandHelp(command: Command): string {
  return `Usage: ${usageOf(command)}

${command.summary}.
${command.details}

Options:
${columns(optionRows(optionsOf(command)))}`;
}

export function generalHelp(commands: readonly Command[]): string {
  return `Usage: scanwire <command> [options]

Commands:
${columns(commands.map(({ name, operands, summary }) => [[name, ...operands].join(' '), summary]))}

<module> is a TypeScript or JavaScript file that exports a scan, a ServiceCollection,
or a function that gives one. "scanwire <command> --help" lists a command's options.

Options:
${columns([...optionRows(COMMON), ['-v, --version', 'Show the version']])}

Exit codes:
  0  Done
  1  Something was found: a wiring problem, a stale catalog, an unknown name, an unreadable file
  2  The command line is wrong
  3  The command could not do its work, as when the module or its scan fails`;
}
