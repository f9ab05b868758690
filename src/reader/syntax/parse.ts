import type * as oxc from 'oxc-parser';
import { requireDependency } from '../../project/libraries.js';
import { emptyScope } from './facts.js';
import type { Fault, FileFacts } from './facts.js';
import { fileFacts } from './file-facts.js';
import { MAX_NESTING, tooDeepAt } from './nesting.js';
import { SourceText } from './source-text.js';

/** Raw transfer takes as long to set up as it saves on about this much text, so a start after one edit does without. */
const RAW_TRANSFER_AFTER = 20_000;

let parsedLength = 0;
let parser: typeof oxc | undefined;
let rawTransferWorks = true;

export function faulty(fault: Fault): FileFacts {
  return { ...emptyScope(), fault };
}

/** The facts of one file, given its content. What is wrong with the file is a fact too. */
export function parseFacts(file: string, content: string | Buffer): FileFacts {
  return parseWith(file, content, fileFacts);
}

/** What `read` takes from a file's syntax tree, or else the fault that kept the file from being parsed. */
export function parseWith<Result>(
  file: string,
  content: string | Buffer,
  read: (program: oxc.Program, source: SourceText) => Result,
): Result | FileFacts {
  const text = content.toString();
  const encoding = wideEncoding(text);
  if (encoding) return faulty({ code: 'unsupported-encoding', detail: `it is encoded as ${encoding}` });

  const source = new SourceText(file, text.replace(/^\uFEFF/, ''));
  const tooDeep = {
    code: 'source-too-deep',
    detail: `it nests more than ${MAX_NESTING} levels deep`,
  } as const;
  try {
    const offset = tooDeepAt(source.text);
    if (offset !== undefined) return faulty({ ...tooDeep, ...source.placeAt(offset) });

    let result = parse(source, 'unambiguous');
    let error = fatalError(result, source);
    if (error && source.language === 'javascript') {
      // CommonJS may `return` at its top level.
      result = parse(source, 'commonjs');
      if (!fatalError(result, source)) error = undefined;
    }
    if (!error) return read(result.program, source);
    // Other labels point back at what came before, such as the bracket that was never closed.
    const at = Math.max(0, ...error.labels.map(({ start }) => start));
    return faulty({ code: 'syntax-error', detail: error.message.replace(/\.$/, ''), ...source.placeAt(at) });
  } catch (error) {
    if ((error as Error).name !== 'RangeError') throw error;
    return faulty({ code: tooDeep.code, detail: 'it nests too deeply' });
  }
}

/**
 * Read as UTF-8, their byte-order marks are two invalid characters, and ASCII has zeros in between. No runtime runs
 * such a file, and its encoding says more than a syntax error in its first line would.
 */
function wideEncoding(text: string): string | undefined {
  if (/^(?:\uFFFD{2}\0\0|\0\0\uFFFD)/.test(text)) return 'UTF-32';
  return /^(?:\uFFFD{2}|[^]?\0[^]\0)/.test(text) ? 'UTF-16' : undefined;
}

/** The parser also reports what only the type checker rejects. Such code still runs. */
function fatalError({ errors, program }: oxc.ParseResult, source: SourceText): oxc.OxcError | undefined {
  if (errors.length === 0) return undefined;
  if (program.body.length === 0) return errors[0];
  if (source.language === 'declaration') return undefined;
  return errors.find((error) => error.severity === 'Error' && error.code?.scope !== 'TS');
}

function parse(
  { file, text, language }: SourceText,
  sourceType: 'unambiguous' | 'commonjs',
): oxc.ParseResult {
  parser ??= requireDependency<typeof oxc>('oxc-parser');
  const lang = language === 'javascript' ? 'jsx' : undefined;
  const options: oxc.ParserOptions = { lang, sourceType, preserveParens: false };
  parsedLength += text.length;
  // Raw transfer spares the tree a trip through JSON, which is a tenth of a cold start.
  if (rawTransferWorks && parsedLength > RAW_TRANSFER_AFTER) {
    try {
      return parser.parseSync(file, text, { ...options, rawTransfer: true });
    } catch {
      // It reserves gigabytes of address space, which a cap on virtual memory or another runtime refuses.
      rawTransferWorks = false;
    }
  }
  return parser.parseSync(file, text, options);
}
