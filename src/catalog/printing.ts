import type { Dialect } from './dialect.js';
import type { Key, StoredDeclaration } from './format.js';
import type { Import } from './imports.js';
import { isIdentifier, quote } from './names.js';
import type { Names } from './names.js';

/** How every catalog starts, and so what tells one from a file that must not be overwritten. */
export const MARK = '// scanwire catalog';

/** All that goes into a catalog. */
export interface Contents {
  readonly sources: ReadonlyMap<string, readonly Key[]>;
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
  return [
    `${MARK}, generated. Do not edit it: run "scanwire generate" again.`,
    '/* eslint-disable */',
    ...statements,
    '',
    ...(values.some((value) => value.includes(': exported(')) ? [...printInterop(dialect), ''] : []),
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

/** In the order in which the scan loaded the files, since files that import each other may work in no other. */
function printImports(
  imports: Contents['imports'],
  { commonJs, typeScript }: Dialect,
  names: Names,
): { statements: string[]; values: string[] } {
  const statements: string[] = [];
  const wholeModules = new Map<string, string>();
  const values = [...imports].map(([key, { specifier, path, interop, typed }]) => {
    const [first = 'default', ...members] = path;
    const from = quote(specifier);
    const add = (statement: string, checked: boolean): void =>
      void statements.push(...(typeScript && !checked ? ['// @ts-ignore'] : []), statement);

    const isPlain = !interop && path.every(isIdentifier);
    if (isPlain && !commonJs) {
      const binding = first === 'default' ? key : `{ ${first === key ? key : `${first} as ${key}`} }`;
      add(`import ${binding} from ${from};`, typed);
      return members.length > 0 ? `${key}: ${[key, ...members].join('.')}` : key;
    }
    let whole = wholeModules.get(specifier);
    if (!whole) {
      wholeModules.set(specifier, (whole = names.take(`${key}Module`)));
      if (!commonJs) add(`import * as ${whole} from ${from};`, false);
      else add(`${typeScript ? 'import' : 'const'} ${whole} = require(${from});`, typed);
    }
    const inside = first === 'default' ? members : path;
    return `${key}: exported(${[whole, ...inside.map(quote)].join(', ')})`;
  });
  return { statements, values };
}

function printInterop({ typeScript }: Dialect): string[] {
  const typed = (annotation: string): string => (typeScript ? annotation : '');
  return [
    '// Runtimes and bundlers put the exports of a CommonJS module at different depths.',
    '// prettier-ignore',
    `function exported(from${typed(': any')}, ...path${typed(': string[]')})${typed(': unknown')} {`,
    '  return [from, from.default, from.default?.default]',
    '    .map((holder) => path.reduce((outer, name) => outer?.[name], holder))',
    "    .find((value) => typeof value === 'function' || value?.['~scanwire']);",
    '}',
  ];
}
