import { ScanwireError, count, problemsOf } from '../../model/errors.js';
import type { InspectedClass, InspectedParameter } from '../../scan/internal.js';
import { EXIT } from '../command.js';
import type { Command } from '../command.js';
import type { Printer } from '../terminal.js';
import { projectClasses } from '../project-classes.js';
import { whereIs } from '../wiring/wiring.js';

export const inspect: Command = {
  name: 'inspect',
  operands: '[globs...]',
  summary: 'Show the classes of a project, what they implement and what they take',
  details:
    'Needs no set-up, and runs none of your code. Without globs it reads all beneath the working ' +
    'directory, except node_modules, tests and build output. Quote globs; "!" excludes.',
  options: [],
  async run(globs, _flags, terminal) {
    const { classes, unreadable } = await projectClasses(process.cwd(), globs).catch(withoutAdvice);
    terminal.result(classes, (text) => print(classes, text));
    for (const error of unreadable) terminal.remarks.finding('error', error);
    return unreadable.length > 0 ? EXIT.found : EXIT.ok;
  },
};

/** The advice about the options of from() means nothing on the command line. */
function withoutAdvice(error: unknown): never {
  if (!(error instanceof ScanwireError) || error.code !== 'no-files') throw error;
  const messages = problemsOf(error).map((each) => each.withoutAdvice ?? each.message);
  throw new ScanwireError(error.code, messages.join('\n\n'));
}

function parameterLabel({ name, type, many, optional }: InspectedParameter): string {
  return `${name || '{…}'}${optional ? '?' : ''}${type ? `: ${type.name}${many ? '[]' : ''}` : ''}`;
}

function print(classes: readonly InspectedClass[], text: Printer): void {
  for (const each of classes) {
    const { name, abstract, assignableTo, parameters } = each;
    text.line(abstract ? 'abstract ' : '', ['bold', name], '  ', ['dim', whereIs(each)]);
    if (assignableTo.length > 0) text.line('  is     ', assignableTo.map((type) => type.name).join(', '));
    if (parameters.length > 0) text.line('  takes  ', parameters.map(parameterLabel).join(', '));
  }
  if (classes.length > 0) text.line();
  const files = new Set(classes.map((each) => each.file));
  text.line(`${count(classes.length, 'exported class', 'exported classes')} in ${count(files.size, 'file')}`);
}
