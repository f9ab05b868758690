import { join } from 'node:path';
import ts from 'typescript';
import { builtPackage, repository } from '../../support/built-package.js';

/** All that `tsc --init` turns on, and what else a careful project does. */
export const STRICTEST = {
  strict: true,
  target: 'es2020',
  module: 'nodenext',
  types: [],
  noUnusedLocals: true,
  noUnusedParameters: true,
  noImplicitReturns: true,
  noImplicitOverride: true,
  noUncheckedIndexedAccess: true,
  noPropertyAccessFromIndexSignature: true,
  exactOptionalPropertyTypes: true,
  verbatimModuleSyntax: true,
  isolatedModules: true,
  declaration: true,
  skipLibCheck: true,
};

/** What the compiler says of these files and all that they import: "file:line: message" for each complaint. */
export function complaints(files: string[], settings: object = STRICTEST) {
  const { options, errors } = ts.convertCompilerOptionsFromJson(
    {
      typeRoots: [join(repository, 'node_modules/@types')],
      paths: {
        scanwire: [join(builtPackage(), 'dist/index.d.ts')],
        'scanwire/*': [join(builtPackage(), 'dist/*.d.ts')],
      },
      ...settings,
    },
    repository,
  );
  return [...errors, ...ts.getPreEmitDiagnostics(ts.createProgram(files, options))].map(
    ({ file, start, messageText }) =>
      `${file?.fileName}:${file && file.getLineAndCharacterOfPosition(start!).line + 1}: ` +
      ts.flattenDiagnosticMessageText(messageText, '\n'),
  );
}
