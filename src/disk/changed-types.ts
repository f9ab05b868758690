import { resolve } from 'node:path';
import type { ClassDescription } from '../model/declaration.js';
import { walkDependency } from '../model/dependency.js';
import { ScanwireError, withHints } from '../model/errors.js';
import { nameOf } from '../model/service.js';
import { entryAt } from '../project/files.js';

/** The types that a scan last read for each class. A loader that runs a file again makes new classes, which start afresh. */
const wiredBy = new WeakMap<object, { readonly file: string; readonly types: string }>();

/** Throws when a class was loaded from an earlier version of the file that its types were read from. */
export function requireSameTypes(description: ClassDescription, value: object, base: string): void {
  if (description.external || description.file === undefined) return;
  const file = resolve(base, description.file);
  const types = typesOf(description);
  const earlier = wiredBy.get(value);
  const hasChanged =
    earlier?.file === file
      ? earlier.types !== types
      : hasMovedParameter(description, value) && isEditedSinceStart(file);
  if (!hasChanged) return void wiredBy.set(value, { file, types });
  const message = withHints(
    `The types of ${description.name} in ${description.file} changed after this process imported it.`,
    'A module is loaded only once, so its old code would be wired by the new types. Restart the process.',
  );
  throw new ScanwireError('file-changed', message, { file: description.file, declaration: description.name });
}

function typesOf({ supertypes, parameters = [], methods = [] }: ClassDescription): string {
  const words = supertypes.map(nameOf);
  for (const { name, dependency } of [...parameters, ...methods.flatMap((method) => method.parameters)]) {
    words.push(`,${name}`);
    walkDependency(
      dependency,
      (each) => void words.push(each.kind, 'type' in each && each.type ? nameOf(each.type) : ''),
    );
  }
  return words.join(' ');
}

/** For a class that the application imported before any scan saw it, only its own text shows what it was. */
function hasMovedParameter({ parameters = [] }: ClassDescription, value: object): boolean {
  const list = /[{};\n]\s*constructor\s*\(([\w$,\s]+)\)\s*\{/.exec(
    Function.prototype.toString.call(value),
  )?.[1];
  const names = list?.split(',').map((name) => name.trim()) ?? [];
  return parameters.some(({ name }, at) => names[at] !== name && names.includes(name));
}

function isEditedSinceStart(file: string): boolean {
  return (entryAt(file)?.changed ?? 0) > Date.now() - process.uptime() * 1000;
}
