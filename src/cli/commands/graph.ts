import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { Option } from 'commander';
import { isModule } from '../../project/module-names.js';
import { ScanwireError, count, messageOf } from '../../model/errors.js';
import { EXIT, outOption, usageError } from '../command.js';
import type { Command, Flags } from '../command.js';
import { toDot } from '../formats/dot.js';
import { toHtml } from '../formats/html.js';
import { toMermaid } from '../formats/mermaid.js';
import { toJson } from '../terminal.js';
import { WIRING_OPTIONS, loadWiring } from '../run-module.js';
import type { Graph } from '../wiring/wiring.js';

interface Format {
  readonly name: string;
  readonly extensions: readonly string[];
  render(graph: Graph, title: string): string;
}

const FORMATS: readonly Format[] = [
  { name: 'mermaid', extensions: ['.mmd'], render: toMermaid },
  { name: 'dot', extensions: ['.dot', '.gv'], render: toDot },
  { name: 'json', extensions: ['.json'], render: (data) => toJson(data) },
  { name: 'html', extensions: ['.html', '.htm'], render: toHtml },
];

export const graph: Command = {
  name: 'graph',
  operands: '<module>',
  summary: 'Draw the services and what they need',
  details: 'Works on broken wiring too, and marks the problems. The HTML is one page that works offline.',
  options: [
    new Option('--format <name>', 'Default: by the extension of --out, else mermaid').choices(
      FORMATS.map(({ name }) => name),
    ),
    outOption('Write to this file instead of stdout'),
    ...WIRING_OPTIONS,
  ],
  async run([module], flags, terminal) {
    const format = formatFor(flags, terminal.isJson);
    const { out } = flags;
    if (out && isModule(out)) throw usageError(`--out names ${out}, but a graph is never written over code.`);
    const { nodes, edges, problems, warnings } = await loadWiring(module!, flags);
    const drawn = format.render({ nodes, edges, problems, warnings }, module!);
    if (out) {
      write(out, drawn);
      terminal.result(
        { file: out, format: format.name, nodes: nodes.length, problems: problems.length },
        (text) => text.line(`Wrote ${out}: ${count(nodes.length, 'node')}, ${count(edges.length, 'edge')}.`),
      );
    } else process.stdout.write(drawn);
    if (problems.length > 0)
      terminal.remarks.line(`The wiring has ${count(problems.length, 'problem')}, marked in the graph.`);
    return EXIT.ok;
  },
};

function formatFor({ format: given, out }: Flags, json: boolean): Format {
  const implied = FORMATS.find((each) => each.extensions.includes(extname(out ?? '').toLowerCase()));
  const name = given ?? implied?.name ?? (json ? 'json' : 'mermaid');
  if (json && !out && name !== 'json')
    throw usageError(
      `--json and --format ${name} both want stdout.`,
      'Drop one of them, or add --out <file>.',
    );
  return FORMATS.find((each) => each.name === name)!;
}

function write(file: string, content: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
  } catch (cause) {
    throw new ScanwireError('write-failed', `${file} could not be written: ${messageOf(cause)}`, {
      file,
      cause,
    });
  }
}
