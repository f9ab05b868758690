import { parseArgs } from 'node:util';
import { show } from '../model/errors.js';
import { usageError } from './command.js';
import type { Command, Flags, Option } from './command.js';
import { usageOf, optionsOf } from './help.js';
import { didYouMean, suggest } from './suggest.js';

/** Splits a command's arguments. Node's strict mode would do the checking, but not in words that help. */
export function parseArguments(command: Command, args: string[]): { operands: string[]; flags: Flags } {
  const known = new Map<string, Option>(Object.entries(optionsOf(command)));
  const options = Object.fromEntries(
    [...known].map(([name, { value, multiple = false, short }]) => [
      name,
      { type: value ? ('string' as const) : ('boolean' as const), multiple, ...(short && { short }) },
    ]),
  );
  const { values, positionals, tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const flags: Flags = values;
  if (flags.help) return { operands: positionals, flags };

  const usage = `Usage: ${usageOf(command)}`;
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    const option = known.get(name);
    if (!option) {
      const close = suggest(name, known.keys()).map((each) => `--${each}`);
      const hint = didYouMean(close) || `See "scanwire ${command.name} --help".`;
      throw usageError(`${command.name} has no option ${rawName}.`, hint);
    }
    if (!option.value && value !== undefined) throw usageError(`${rawName} takes no value.`);
    if (option.value && (!value || (!inlineValue && value.startsWith('-'))))
      throw usageError(`${rawName} needs a value, as in ${rawName} <${option.value}>.`);
  }
  const required = command.operands.filter((operand) => operand.startsWith('<'));
  const missing = required.find((_, at) => !positionals[at]);
  if (missing) throw usageError(`${command.name} needs ${missing}.`, usage);
  const extra = required.length === command.operands.length ? positionals[required.length] : undefined;
  if (extra !== undefined) throw usageError(`${command.name} does not expect ${show(extra)}.`, usage);
  return { operands: positionals, flags };
}
