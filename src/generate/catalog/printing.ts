import { attempt } from '../../project/files.js';
import type { Dialect } from '../shared/dialect.js';
import type { Key, StoredDeclaration } from '../../stored/format.js';
import type { StoredScan } from './encoder.js';
import type { Imports } from '../shared/imports.js';
import { quote } from '../shared/names.js';

/** How every catalog starts, and so what tells one from a file that must not be overwritten. */
export const CATALOG_HEADER = '// scanwire catalog, generated.';

/** The names that a catalog declares. */
export const OWN_NAMES: readonly string[] = ['catalog', 'Values', 'Takes', 'Checked', 'Required'];

/**
 * `Takes` compares a constructor with the parameters that the catalog stores. A class whose type hides its constructor
 * passes: it is `any`, is annotated as `new () => T` and so has no `prototype`, or takes anything. A new optional
 * parameter leaves the tuples assignable, so their lengths are compared too.
 */
const CHECKING_TYPES = `// These types stop compiling once a constructor has changed. "never" stands for a type that cannot be named here.
// prettier-ignore
type Takes<Name extends string, Class extends { prototype: unknown }, Args extends unknown[], Stale = \`\${Name} has another constructor: run scanwire generate\`> =
  unknown extends Class['prototype'] ? true
  : Class extends new (...args: infer Now) => any
    ? unknown[] extends Now ? true
    : [Args, Required<Now>['length']] extends [Now, Required<Args>['length']] ? true : Stale
  : Stale;
type Checked<Verdict extends true> = Verdict | unknown;`;

/** A class's name and type, and the tuple of its parameters. */
export type ConstructorCheck = readonly [name: string, type: string, parameters: string];

/** All that goes into a catalog. */
interface CatalogParts extends StoredScan {
  readonly typeNames: readonly string[];
  /** An expression for each imported class or token. */
  readonly values: ReadonlyMap<Key, string>;
  readonly checks: ReadonlyMap<Key, ConstructorCheck>;
  /** How many classes and tokens the rules name that the catalog does not import. */
  readonly unimported: number;
}

/** The text of the module. Each class has lines of its own, so that a change gives a small diff. */
export function printCatalog(parts: CatalogParts, imports: Imports, dialect: Dialect): string {
  const type = dialect.typeScript
    ? ': { readonly scanwireCatalog: 1; readonly [part: string]: unknown }'
    : '';
  // An object literal shows a disk scan that the file exports no class, and need not be imported.
  const isLiteral = dialect.commonJs && !dialect.typeScript;
  return [
    `${CATALOG_HEADER} Do not edit it: run "scanwire generate" again.`,
    // ESLint warns of a needless eslint-disable, so it is written only where the text holds `any` or the like.
    ...(imports.offendsLinters || parts.checks.size > 0 ? ['/* eslint-disable */'] : []),
    ...imports.print(),
    '',
    ...printChecks(parts.checks),
    '// prettier-ignore',
    isLiteral ? 'module.exports = {' : `const catalog${type} = {`,
    '  scanwireCatalog: 1,',
    '  sources: {',
    ...[...parts.sources].flatMap(([call, keys]) => [
      `    ${quote(call)}: [`,
      ...keys.map((key) => `      ${quote(key)},`),
      '    ],',
    ]),
    '  },',
    '  typeNames: [',
    ...parts.typeNames.map((name) => `    ${quote(name)},`),
    '  ],',
    // A getter, since in an import cycle a class may still be loading when this module runs.
    `  get values()${parts.checks.size > 0 ? ': Values' : ''} {`,
    '    return {',
    ...[...parts.values].map(([key, value]) => `      ${key === value ? key : `${key}: ${value}`},`),
    '    };',
    '  },',
    `  foreign: ${parts.unimported},`,
    '  declarations: {',
    ...[...parts.declarations].map(([key, stored]) => `    ${key}: ${quote(JSON.stringify(stored))},`),
    '  },',
    '};',
    ...(isLiteral ? [] : ['', `export ${dialect.commonJs ? '=' : 'default'} catalog;`]),
    '',
  ].join('\n');
}

function printChecks(checks: CatalogParts['checks']): string[] {
  if (checks.size === 0) return [];
  const members = [...checks].map(
    ([key, [name, ...types]]) => `  ${key}: Checked<Takes<${[quote(name), ...types].join(', ')}>>;`,
  );
  return [
    CHECKING_TYPES,
    '// prettier-ignore',
    'interface Values {',
    '  [key: string]: unknown;',
    ...members,
    '}',
    '',
  ];
}

const SOURCE = /^ {4}'(from.*)': \[\n((?: {6}'.*',\n)*)/gm;
const DECLARATION = /^ {4}([^\s:']+): '(\{.*\})',$/gm;

/** Reads back what was printed, without running it. A line that was edited beyond reading counts as missing. */
export function readCatalog(text: string): StoredScan {
  const unquote = (literal: string): string => literal.replace(/\\([\\'])/g, '$1');
  const sources = new Map<string, Key[]>();
  for (const [, call, keys] of text.matchAll(SOURCE))
    sources.set(unquote(call!), keys!.match(/[^\s',]+/g) ?? []);
  const declarations = new Map<Key, StoredDeclaration>();
  for (const [, key, json] of text.matchAll(DECLARATION))
    attempt(() => declarations.set(key!, JSON.parse(unquote(json!)) as StoredDeclaration));
  return { sources, declarations };
}
