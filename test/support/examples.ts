// How a page's fenced blocks become example projects:
// - A block whose first line is `// path/file.ts`, or whose fence says `file=path`, is that file. It runs when its
//   name starts with "main". Any other ts or js block is a program in the project's root.
// - A `text output` block is what the nearest program above it prints. A line of just … stands for any lines.
// - After the language, `fragment` checks only syntax, `no-run` only compiles, and `legacy` has tsc compile the
//   example with legacy decorators.
// - Naming a path again starts a new example that keeps the other files. `<!-- new example -->` starts an empty one.
import { FENCE } from './pages.js';

const SCRIPT = /^(?:[cm]?[jt]s|tsx|typescript|javascript)$/;
const BREAK = '<!-- new example -->';

export function examplesOf(text) {
  const examples = [];
  const fragments = [];
  const begin = (files = {}) => examples[examples.push({ files, programs: [], legacy: false }) - 1];
  let example = begin();
  let [end, lastProgram] = [0, undefined];
  for (const { 0: whole, 1: indent, 3: info, 4: body, index } of text.matchAll(FENCE)) {
    if (text.slice(end, index).includes(BREAK)) example = begin();
    end = index + whole.length;
    const line = text.slice(0, index).split('\n').length;
    const [language, ...flags] = info.trim().split(/\s+/);
    const code = body.replace(new RegExp(`^${indent}`, 'gm'), '');
    const isScript = SCRIPT.test(language);
    const named =
      flags.find((flag) => flag.startsWith('file='))?.slice(5) ??
      (isScript ? /^\/\/ ([\w@./-]+\.[cm]?[jt]sx?)\n/.exec(code)?.[1] : undefined);

    if (flags.includes('output')) {
      if (!lastProgram || lastProgram.output !== undefined)
        throw new Error(`The output at line ${line} follows no program.`);
      lastProgram.output = code;
    } else if (flags.includes('fragment')) fragments.push({ line, code });
    else if (isScript || named) {
      const path = named ?? `main-${line}.${{ typescript: 'ts', javascript: 'js' }[language] ?? language}`;
      if (path in example.files) {
        const { files, programs } = example;
        example = begin({ ...files });
        for (const program of programs) delete example.files[program.path];
      }
      example.files[path] = code;
      example.legacy ||= flags.includes('legacy');
      if (isScript && /(^|\/)main[^/]*$/.test(path) && !flags.includes('no-run'))
        example.programs.push((lastProgram = { path, line }));
    }
  }
  return { examples: examples.filter(({ files }) => Object.keys(files).length > 0), fragments };
}

const tidy = (text) => text.replace(/[ \r]+$/gm, '').trim();

/** What was printed, with the lines that `expected` leaves out folded away when the rest agrees. */
export function comparable(printed, expected) {
  const parts = `${tidy(expected)}\n`.split(/^…\n/m).map((part) => part.replace(/[^\w\s]/g, '\\$&'));
  const agrees = new RegExp(`^${parts.join('(?:.*\n)*?')}$`).test(`${tidy(printed)}\n`);
  return [agrees ? tidy(expected) : tidy(printed), tidy(expected)];
}
