// Cuts the runtime into one text per top-level declaration, from which a compiled file takes what it uses.
//
// The texts end up side by side in one module of the user's, so in these files:
// - each top-level name is declared once, and imports are never renamed;
// - a declaration has no effect of its own, and takes what is optional as an argument, or it would be in every file;
// - the code suits TypeScript 4.7 with the library of ES2019, and has only syntax that can be erased.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';
import type { HelperText, HelperTexts } from '../src/generate/compiled/helper-texts.js';

const inFolder = (folder: string, names: string): string[] =>
  names.split(' ').map((name) => `src/${folder}/${name}.ts`);

/** In the order of printing: a class or a constant stands before the classes that need it to be defined. */
const FILES = [
  ...inFolder('generate/compiled/helpers', 'provider-types scope-types'),
  ...inFolder('container/runtime/shared', 'scope disposal parameters'),
  ...inFolder(
    'generate/compiled/helpers',
    'provider registrations lifetimes parameters scope-accessor reports',
  ),
  ...inFolder('container/runtime/shared', 'waiting tasks wait-loops'),
  ...inFolder('model', 'idle'),
];

/** The value of the constant SCANWIRE_HELPER_TEXTS, as code. `root` is the repository. */
export function helperTextsConstant(root: string): string {
  const sources = FILES.map((file) => readFileSync(resolve(root, file), 'utf8').replaceAll('\r\n', '\n'));
  const texts: HelperTexts = { typeScript: cut(sources), javaScript: cut(sources.map(withoutTypes)) };
  return JSON.stringify(JSON.stringify(texts));
}

function withoutTypes(source: string): string {
  const compilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ES2022,
    newLine: ts.NewLineKind.LineFeed,
  };
  // The compiler indents by four spaces.
  return ts
    .transpileModule(source, { compilerOptions })
    .outputText.replace(/^(?: {4})+/gm, (indent) => indent.slice(indent.length / 2));
}

function cut(sources: readonly string[]): Record<string, HelperText> {
  const texts: Record<string, HelperText> = {};
  for (const source of sources) {
    for (const statement of ts.createSourceFile('helper.ts', source, ts.ScriptTarget.ES2022, true)
      .statements) {
      if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) continue;
      const declaration = ts.isVariableStatement(statement)
        ? statement.declarationList.declarations[0]
        : statement;
      const name = ts.getNameOfDeclaration(declaration as ts.Declaration)!.getText();
      if (Object.hasOwn(texts, name)) throw new Error(`The runtime declares ${name} twice.`);
      const comment = source.slice(statement.getStart(undefined, true), statement.getStart());
      texts[name] = {
        text: comment + statement.getText().replace(/^export /, ''),
        uses: freeNamesIn(statement),
      };
    }
  }
  return texts;
}

/** The names that a statement uses and does not declare. */
function freeNamesIn(statement: ts.Statement): string[] {
  const [used, declared] = [new Set<string>(), new Set<string>()];
  const visit = (node: ts.Node): void => {
    if (!ts.isIdentifier(node)) return ts.forEachChild(node, visit);
    const parent = node.parent as ts.Node & { name?: ts.Node; propertyName?: ts.Node };
    if (parent.name !== node || ts.isShorthandPropertyAssignment(parent)) {
      if (parent.propertyName !== node) used.add(node.text);
    } else if (BINDINGS.some((isBinding) => isBinding(parent))) declared.add(node.text);
  };
  visit(statement);
  return [...used].filter((name) => !declared.has(name));
}

const BINDINGS = [
  ts.isVariableDeclaration,
  ts.isParameter,
  ts.isBindingElement,
  ts.isFunctionDeclaration,
  ts.isTypeParameterDeclaration,
];
