import ts from 'typescript';
import { beforeAll, describe, expect, it } from 'vitest';
import { comparable } from './examples.js';
import { textOf } from './pages.js';
import { Project } from './project.js';

const STRICT = {
  strict: true,
  target: 'ES2022',
  lib: ['ES2023', 'ESNext.Disposable', 'ESNext.Decorators'],
  module: 'NodeNext',
  moduleDetection: 'force',
  types: ['node'],
  skipLibCheck: true,
};
const MODES = {
  standard: { ...STRICT, noEmit: true, allowJs: true },
  legacy: { ...STRICT, experimentalDecorators: true, emitDecoratorMetadata: true, declaration: true },
};
const modeOf = (example) => (example.legacy ? 'legacy' : 'standard');

/** A fragment may be statements, the tail of a chain, class members or properties. */
function syntaxErrors(code) {
  const attempts = [code, `chain\n${code}`, `class Holder {\n${code}\n}`, `({\n${code}\n})`].map(
    (text) =>
      ts.transpileModule(text, { reportDiagnostics: true, compilerOptions: { target: 'ESNext' } })
        .diagnostics,
  );
  if (attempts.some((diagnostics) => diagnostics.length === 0)) return [];
  return attempts[0].map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
}

/** Declares the tests that compile and run the examples of some pages, against the built package. */
export function testExamples(pages) {
  const contents = pages.map(({ page, examples, fragments = [] }) => ({
    page,
    fragments,
    examples: examples.map((each, at) => ({ ...each, folder: `${page}/${at + 1}` })),
  }));
  const examples = contents.flatMap((each) => each.examples);
  let project;
  let complaints;

  beforeAll(() => {
    project = new Project().install(...Object.keys(JSON.parse(textOf('package.json')).devDependencies));
    for (const example of examples) {
      const files = {
        'package.json': '{ "name": "app", "type": "module" }',
        'tsconfig.json': JSON.stringify({ compilerOptions: MODES[modeOf(example)] }),
        ...example.files,
      };
      for (const [path, code] of Object.entries(files))
        project.write({ [`${example.folder}/${path}`]: code });
    }
    complaints = Object.entries(MODES).flatMap(([mode, compilerOptions]) => {
      const files = examples
        .filter((example) => modeOf(example) === mode)
        .flatMap(({ folder, files }) => Object.keys(files).map((path) => `${folder}/${path}`))
        .filter((path) => /\.[cm]?tsx?$/.test(path));
      if (files.length === 0) return [];
      project.write({ [`${mode}.json`]: JSON.stringify({ compilerOptions, files }) });
      const { stdout, stderr } = project.attempt(['tsc', '-p', `${mode}.json`]);
      return `${stdout}${stderr}`.split(/\n(?=\S)/).filter(Boolean);
    });
  });

  it('finds nothing for the compiler to complain of outside the pages', () => {
    expect(examples).not.toEqual([]);
    expect(
      complaints.filter((complaint) => !contents.some(({ page }) => complaint.startsWith(page))),
    ).toEqual([]);
  });

  describe.each(contents)('$page', ({ page, examples, fragments }) => {
    it('has snippets that compile', () => {
      expect(complaints.filter((complaint) => complaint.startsWith(page))).toEqual([]);
      expect(
        fragments.flatMap(({ line, code }) => syntaxErrors(code).map((error) => `line ${line}: ${error}`)),
      ).toEqual([]);
    });

    const programs = examples.flatMap((example) =>
      example.programs.map((program) => ({ ...program, example })),
    );
    it.each(programs)('has a program at line $line that runs as shown', ({ path, output, example }) => {
      const cwd = project.path(example.folder);
      const args = example.legacy ? [path.replace(/ts$/, 'js')] : ['--import', 'tsx', path];
      const { status, stdout, stderr } = project.attempt(args, { cwd });
      expect(status, stderr).toBe(0);
      expect(stderr, 'A sound program draws no warning.').toBe('');
      if (output === undefined) return;
      const [printed, shown] = comparable(stdout.replaceAll(cwd, '/app'), output);
      expect(printed).toBe(shown);
    });
  });
}
