import { outcome, under } from '../disk/support.js';
import { Project } from '../support/project.js';

/** A project with these files in lib/, and a way to run scripts beside them under tsx. */
export function application(files: Record<string, string>, ...packages: string[]) {
  const project = new Project(under('lib', files)).install(...packages);
  const run = (script: string) => outcome(project, `const lib = scan(import.meta).from('lib');\n${script}`);
  return { project, run };
}
