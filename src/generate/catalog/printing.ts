import type { Dialect } from '../shared/dialect.js';
import type { Key, StoredDeclaration } from '../../stored/format.js';
import type { Import } from '../shared/import-finder.js';
import { printInterop } from '../shared/imports.js';
import { isIdentifier, quote } from '../shared/names.js';
import type { Names } from '../shared/names.js';

/** How every catalog starts, and so what tells one from a file that must not be overwritten. */
export const MARK = '// scanwire catalog';

const IGNORE = '// @ts-ignore';

/** All that goes into a catalog. */
export interface Contents {
  readonly sources: ReadonlyMap<string, readonly Key[]>;
  readonly typeNames: readonly string[];
  readonly imports: ReadonlyMap<Key, Import>;
  readonly foreign: number;
  readonly declarations: ReadonlyMap<Key, StoredDeclaration>;
}

/** The text of the module. Each class has lines of its own, so that a change gives a small diff. */
export function print(contents: Contents, dialect: Dialect, names: Names): string {
  const { statements, values } = printImports(contents.imports, dialect, names);
  const type = dialect.typeScript
    ? ': { readonly scanwireCatalog: 1; readonly [part: string]: unknown }'
    : '';
  // An object literal shows a disk scan that the file exports no class, and need not be imported.
  const isLiteral = dialect.commonJs && !dialect.typeScript;
  const hasInterop = values.some((value) => value.includes(': exported('));
  return [
    `${MARK}, generated. Do not edit it: run "scanwire generate" again.`,
    // ESLint also warns of this comment where nothing needs it.
    ...(hasInterop || statements.includes(IGNORE) ? ['/* eslint-disable */'] : []),
    ...statements,
    '',
    ...(hasInterop ? [...printInterop(dialect), ''] : []),
    '// prettier-ignore',
    isLiteral ? 'module.exports = {' : `const catalog${type} = {`,
    '  scanwireCatalog: 1,',
    '  sources: {',
    ...[...contents.sources].flatMap(([call, keys]) => [
      `    ${quote(call)}: [`,
      ...keys.map((key) => `      ${quote(key)},`),
      '    ],',
    ]),
    '  },',
    '  typeNames: [',
    ...contents.typeNames.map((name) => `    ${quote(name)},`),
    '  ],',
    '  values: {',
    ...values.map((value) => `    ${value},`),
    '  },',
    `  foreign: ${contents.foreign},`,
    '  declarations: {',
    ...[...contents.declarations].map(([key, stored]) => `    ${key}: ${quote(JSON.stringify(stored))},`),
    '  },',
    '};',
    ...(isLiteral ? [] : ['', `export ${dialect.commonJs ? '=' : 'default'} catalog;`]),
    '',
  ].join('\n');
}

/** What the catalog takes from one module: exports by name, the whole of it, or both. */
interface ImportedModule {
  readonly named: string[];
  whole?: string;
  readonly typed: boolean;
}

/** In the order in which the scan loaded the files, since files that import each other may work in no other. */
function printImports(
  imports: Contents['imports'],
  dialect: Dialect,
  names: Names,
): { statements: string[]; values: string[] } {
  const modules = new Map<string, ImportedModule>();
  const values = [...imports].map(([key, { specifier, path, interop, typed }]) => {
    const module = modules.get(specifier) ?? { named: [], typed };
    modules.set(specifier, module);
    const [first = 'default', ...members] = path;
    if (!interop && !dialect.commonJs && path.every(isIdentifier)) {
      module.named.push(first === key ? key : `${first} as ${key}`);
      return members.length > 0 ? `${key}: ${[key, ...members].join('.')}` : key;
    }
    module.whole ??= names.take(`${key}Module`);
    const inside = first === 'default' ? members : path;
    return `${key}: exported(${[module.whole, ...inside.map(quote)].join(', ')})`;
  });
  const statements = [...modules].flatMap(([specifier, module]) => printImport(specifier, module, dialect));
  return { statements, values };
}

function printImport(
  specifier: string,
  { named, whole, typed }: ImportedModule,
  { commonJs, typeScript }: Dialect,
): string[] {
  const from = quote(specifier);
  const lines = (statement: string, compiles: boolean): string[] =>
    typeScript && !compiles ? [IGNORE, statement] : [statement];
  if (commonJs) return lines(`${typeScript ? 'import' : 'const'} ${whole} = require(${from});`, typed);
  return [
    ...(named.length > 0 ? lines(`import { ${named.join(', ')} } from ${from};`, typed) : []),
    // Without esModuleInterop, the compiler refuses this for a module that is itself a class.
    ...(whole ? lines(`import * as ${whole} from ${from};`, false) : []),
  ];
}
