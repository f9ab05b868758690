import { readFileSync } from 'node:fs';
import { isContract } from '../model/service.js';
import type { TypeReference } from '../model/service.js';
import { attempt } from '../project/files.js';
import { namesScanwireExport } from './link/companion.js';
import { namesService } from './link/dependencies.js';
import { typeOf } from './link/types.js';
import { createLinkingReader } from './linking-reader.js';
import { parseWith } from './syntax/parse.js';
import { typedCalls } from './syntax/typed-calls.js';

/** One `contract<Type>('name', 'from')` in source text. */
export interface ContractCall {
  /** Relative to the base, with `/`. */
  readonly file: string;
  readonly line: number;
  readonly name: string;
  readonly from: string | undefined;
  /** What the type argument means, through imports and aliases. `alias` is the one that it was written as. */
  readonly type: TypeReference;
}

/**
 * The calls of scanwire's `contract` whose name is written out and whose type argument names a declaration.
 * `base` and `files` are real, absolute paths. A file that cannot be read or parsed has no calls.
 */
export function readContractCalls(base: string, files: Iterable<string>): ContractCall[] {
  const reader = createLinkingReader({ base });
  return [...files].flatMap((file) => {
    const bytes = attempt(() => readFileSync(file));
    const calls = bytes && parseWith(file, bytes, typedCalls);
    if (!Array.isArray(calls)) return [];
    return calls.flatMap(({ line, callee, type: syntax, texts: [name, from] }) => {
      const { scope, shown } = reader.open(file);
      if (!namesScanwireExport(scope, callee, 'value', 'contract')) return [];
      const type = typeOf(syntax, { scope });
      return isContract(type) && namesService(type) ? [{ file: shown, line, name: name!, from, type }] : [];
    });
  });
}
