import { extname } from 'node:path';
import { Option } from 'commander';
import { readOutput, writeOutput } from '../../generate/shared/generated-file.js';
import type { FileKind } from '../../generate/shared/generated-file.js';
import { attempt } from '../../project/files.js';
import { isModule } from '../../project/module-names.js';
import { count } from '../../model/errors.js';
import { EXIT, outOption, usageError } from '../command.js';
import type { Command, Flags } from '../command.js';
import { isDot, toDot } from '../formats/dot.js';
import { isHtml, toHtml } from '../formats/html.js';
import { isMermaid, toMermaid } from '../formats/mermaid.js';
import { outputFile } from '../output-file.js';
import { toJson } from '../terminal.js';
import { WIRING_OPTIONS, loadWiring } from '../run-module.js';
import type { Graph } from '../wiring/wiring.js';

interface Format {
  readonly name: string;
  readonly extensions: readonly string[];
  render(graph: Graph, title: string): string;
  /** Whether `render` wrote the text, in this or an earlier release. */
  isOwn(text: string): boolean;
}

const FORMATS: readonly Format[] = [
  { name: 'mermaid', extensions: ['.mmd'], render: toMermaid, isOwn: isMermaid },
  { name: 'dot', extensions: ['.dot', '.gv'], render: toDot, isOwn: isDot },
  { name: 'json', extensions: ['.json'], render: (data) => toJson(data), isOwn: isJson },
  { name: 'html', extensions: ['.html', '.htm'], render: toHtml, isOwn: isHtml },
];

const GRAPH_FILE: FileKind = {
  noun: 'graph',
  writeError: 'write-failed',
  isOwn: (text) => FORMATS.some((format) => format.isOwn(text)),
};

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
    const out = outputFile(flags.out);
    const format = formatFor(flags, terminal.isJson, out);
    if (out && isModule(out)) throw usageError(`--out names ${out}, but a graph is never written over code.`);
    // Refuses another kind of file before any of the user's code runs.
    if (out) readOutput(out, GRAPH_FILE);
    const { nodes, edges, problems, warnings } = await loadWiring(module!, flags);
    const drawn = format.render({ nodes, edges, problems, warnings }, module!);
    if (out) {
      writeOutput(out, drawn, GRAPH_FILE);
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

function formatFor({ format: given, out }: Flags, json: boolean, file: string | undefined): Format {
  const implied = FORMATS.find((each) => each.extensions.includes(extname(out ?? '').toLowerCase()));
  const name = given ?? implied?.name ?? (json ? 'json' : 'mermaid');
  if (json && !file && name !== 'json')
    throw usageError(
      `--json and --format ${name} both want stdout.`,
      'Drop one of them, or add --out <file>.',
    );
  return FORMATS.find((each) => each.name === name)!;
}

function isJson(text: string): boolean {
  const members = Object.entries(Object(attempt<unknown>(() => JSON.parse(text))));
  const names = members.map(([name, value]) => Array.isArray(value) && name);
  return names.join() === 'nodes,edges,problems,warnings';
}
