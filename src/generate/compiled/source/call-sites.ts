import { Session } from 'node:inspector';
import { SourceMap } from 'node:module';
import type { SourceMapPayload } from 'node:module';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as ast from 'oxc-parser';
import { append } from '../../../model/lists.js';
import { isFile, realPath } from '../../../project/files.js';
import { packageAround } from '../../../project/manifest.js';
import { isWithin } from '../../../project/paths.js';
import type { Origins } from '../../../reader/expressions/origins.js';
import type { SyntaxTree } from '../../../reader/expressions/syntax-tree.js';
import { remember } from '../../../reader/link/graph.js';

/** Enough to get past the frames of scanwire's own, as when `addOptions` calls the collection. */
const FRAMES = 16;

/** Where the user's code called scanwire. */
export interface CallSite {
  readonly node: ast.CallExpression;
  /** False when it called another function of scanwire's, whose arguments are not those that were recorded. */
  readonly direct: boolean;
}

/** Finds, in the source, the call that is running. */
export class CallSites {
  /** The source map of each script that has run, by the script's hash. */
  readonly #mapUrls = new Map<string, string | undefined>();
  readonly #maps = new Map<string, SourceMap | undefined>();
  /** By the file that records, since the wiring may load more than one copy of scanwire. */
  readonly #codeFolders = new Map<string, string>();
  readonly #calls = new Map<SyntaxTree, Map<number, ast.CallExpression[]>>();

  constructor(private readonly origins: Origins) {}

  /** `recorder` is the function that `recordCall` has called. */
  current(recorder: (...given: never[]) => unknown): CallSite | undefined {
    const [recording, , ...callers] = framesAbove(recorder);
    const scanwire = remember(this.#codeFolders, fileOf(recording!)!, () =>
      codeFolderOf(fileOf(recording!)!),
    );
    const frame = callers.find((each) => fileOf(each) && !isWithin(scanwire, fileOf(each)!));
    const node = frame && this.#callAt(frame);
    return node && { node, direct: frame === callers[0] };
  }

  /** A frame points at the name of what is called, or at the bracket after it. */
  #callAt(frame: NodeJS.CallSite): ast.CallExpression | undefined {
    const { file, line, column } = this.#inSource(frame);
    const tree = this.origins.tree(realPath(file));
    const calls = tree ? (this.#callsByLine(tree).get(line) ?? []) : [];
    return calls.findLast((call) => {
      const isAfter = (offset: number): boolean => {
        const place = tree!.source.placeAt(offset);
        return (line - place.line || column - place.column) >= 0;
      };
      return isAfter(call.start) && !isAfter(call.arguments[0]?.start ?? call.end);
    });
  }

  /** Outer calls come before those inside them. */
  #callsByLine(tree: SyntaxTree): ReadonlyMap<number, ast.CallExpression[]> {
    if (this.#calls.has(tree)) return this.#calls.get(tree)!;
    const byLine = new Map<number, ast.CallExpression[]>();
    for (const node of tree.nodes) {
      if (node.type !== 'CallExpression') continue;
      const name = node.callee.type === 'MemberExpression' ? node.callee.property : node.callee;
      for (let line = tree.source.lineAt(name.start); line <= tree.source.lineAt(node.callee.end); line++)
        append(byLine, line, node);
    }
    this.#calls.set(tree, byLine);
    return byLine;
  }

  #inSource(frame: NodeJS.CallSite): { file: string; line: number; column: number } {
    const running = { file: fileOf(frame)!, line: frame.getLineNumber()!, column: frame.getColumnNumber()! };
    const entry = this.#mapOf(frame.getScriptHash())?.findEntry(running.line - 1, running.column - 1);
    if (!entry || !('originalSource' in entry)) return running;
    const candidates = [entry.originalSource, join(dirname(running.file), entry.originalSource)];
    // A build may hold a map, and have been deployed without its sources.
    const file = candidates.map(pathOf).find((each) => each && isFile(each));
    return file ? { file, line: entry.originalLine + 1, column: entry.originalColumn + 1 } : running;
  }

  /** The engine is asked, since Node's `findSourceMap` knows nothing of the scripts that Vite runs. */
  #mapOf(hash: string): SourceMap | undefined {
    if (!this.#mapUrls.has(hash)) {
      const session = new Session();
      session.connect();
      session.on('Debugger.scriptParsed', ({ params }) =>
        this.#mapUrls.set(params.hash, params.sourceMapURL),
      );
      session.post('Debugger.enable');
      session.disconnect();
    }
    if (!this.#maps.has(hash)) {
      // A map in a file of its own is that of a build, and the built file is then read as it is.
      const [, inline] = /^data:[^,]*;base64,(.*)/.exec(this.#mapUrls.get(hash) ?? '') ?? [];
      const payload = inline && (JSON.parse(Buffer.from(inline, 'base64').toString()) as SourceMapPayload);
      this.#maps.set(hash, payload ? new SourceMap(payload) : undefined);
    }
    return this.#maps.get(hash);
  }
}

function framesAbove(callee: (...given: never[]) => unknown): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const trace = { stack: [] as NodeJS.CallSite[] };
  try {
    Object.assign(Error, {
      prepareStackTrace: (_: Error, frames: unknown) => frames,
      stackTraceLimit: FRAMES,
    });
    Error.captureStackTrace(trace, callee);
    return trace.stack;
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

/** Nothing for the engine's and Node's own code. */
function fileOf(frame: NodeJS.CallSite): string | undefined {
  return pathOf(frame.getScriptNameOrSourceURL() ?? '');
}

function pathOf(name: string): string | undefined {
  if (name.startsWith('file:')) return fileURLToPath(name);
  return isAbsolute(name) ? resolve(name.replace(/\?.*/, '')) : undefined;
}

/** The folder of a package that a file is in, such as its `dist`. */
function codeFolderOf(file: string): string {
  const root = packageAround(file) ?? dirname(file);
  return join(root, relative(root, file).split(sep)[0]!);
}
