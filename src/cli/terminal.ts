import { styleText } from 'node:util';
import { textTable } from '../scan/internal.js';
import { visible, visibleLines } from './visible-text.js';
import { toFailure } from './wiring/naming.js';
import type { Finding } from './wiring/wiring.js';

type Style = 'bold' | 'dim' | 'red' | 'yellow' | 'green';

/** A stream that people read. All text passes through `visible`, so that the only escape codes are ours. */
export class Printer {
  readonly #coloured: boolean;

  constructor(private readonly stream: NodeJS.WriteStream) {
    const { NO_COLOR, TERM } = process.env;
    this.#coloured = Boolean(stream.isTTY) && !NO_COLOR && TERM !== 'dumb';
  }

  /** One line, from plain and styled parts. */
  line(...parts: readonly (string | readonly [Style, string])[]): void {
    const painted = parts.map((part) => {
      if (typeof part === 'string') return visible(part);
      const text = visible(part[1]);
      return this.#coloured ? styleText(part[0], text, { validateStream: false }) : text;
    });
    this.stream.write(`${painted.join('')}\n`);
  }

  lines(text: string, indent = ''): void {
    for (const line of text.split('\n')) this.line(line && indent + line);
  }

  table(headings: readonly string[], rows: readonly (readonly string[])[]): void {
    const [heading, ...rest] = textTable(
      headings,
      rows.map((row) => row.map(visible)),
    ).split('\n');
    this.line(['bold', heading!]);
    for (const row of rest) this.line(row);
  }

  finding(level: 'error' | 'warning', { code, message }: Finding, indent = ''): void {
    this.line(indent, [level === 'error' ? 'red' : 'yellow', level], ' ', ['dim', code]);
    this.lines(message, `${indent}  `);
  }
}

/** Results go to stdout, as text or as JSON. Remarks go to stderr. */
export class Terminal {
  readonly text = new Printer(process.stdout);
  readonly remarks = new Printer(process.stderr);

  constructor(readonly isJson: boolean) {}

  /** Prints `data` under `--json`, and otherwise leaves it to `print`. */
  result(data: unknown, print: (text: Printer) => void, indent = 2): void {
    if (this.isJson) process.stdout.write(toJson(data, indent));
    else print(this.text);
  }

  error(thrown: unknown, indent?: number): void {
    const error = toFailure(thrown);
    this.result({ error }, () => this.remarks.finding('error', error), indent);
  }
}

export function toJson(data: unknown, indent = 2): string {
  return `${visibleLines(JSON.stringify(data, undefined, indent))}\n`;
}
