import type * as oxc from 'oxc-parser';
import { requireDependency } from '../../project/libraries.js';
import { emptyScope } from './facts.js';
import type { Fault, FileFacts } from './facts.js';
import { fileFacts } from './file-facts.js';
import { MAX_NESTING, tooDeepAt } from './nesting.js';
import { SourceText } from './source-text.js';

/** Raw transfer takes as long to set up as it saves on about this much text. */
const RAW_TRANSFER_AFTER = 20_000;

let parser: typeof oxc | undefined;
let parsedLength = 0;
let rawTransferWorks = true;

export function faulty(fault: Fault): FileFacts {
  return { ...emptyScope(), fault };
}

/** The facts of one file, given its bytes. What is wrong with the file is a fact too. */
export function parseFacts(file: string, bytes: Buffer): FileFacts {
  return parseWith(file, bytes, fileFacts);
}

/** What `read` takes from a file's syntax tree, or else the fault that kept the file from being parsed. */
export function parseWith<Result>(
  file: string,
  bytes: Buffer,
  read: (program: oxc.Program, source: SourceText) => Result,
): Result | FileFacts {
  const encoding = foreignEncoding(bytes);
  if (encoding) return faulty({ code: 'unsupported-encoding', detail: `it is encoded as ${encoding}` });

  const source = new SourceText(file, new TextDecoder().decode(bytes));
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

/** No runtime runs such a file. Naming its encoding says more than a syntax error in its first line would. */
function foreignEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (/^(fffe0000|0000feff)/.test(start)) return 'UTF-32';
  return /^(fffe|feff|..00..00|00..00)/.test(start) ? 'UTF-16' : undefined;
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
