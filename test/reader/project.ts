import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { nameOf } from '../../src/model/service.js';
import { createReader } from '../../src/reader/create-reader.js';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));

/** A project in a temporary folder. An object is written as JSON, and `link(path)` makes a symbolic link. */
export function project(files) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'scanwire-reader-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const path = (file) => join(root, file);
  const write = (more) => {
    for (const [file, content] of Object.entries<object | string | undefined>(more)) {
      if (content === undefined) continue;
      mkdirSync(dirname(path(file)), { recursive: true });
      if (typeof content === 'function') symlinkSync(content(root), path(file), 'junction');
      else if (typeof content === 'string' || Buffer.isBuffer(content)) writeFileSync(path(file), content);
      else writeFileSync(path(file), JSON.stringify(content));
    }
  };
  write({ 'package.json': { name: 'app', type: 'module' }, ...files });
  const open = (settings = {}) => {
    const reader = createReader({ base: root, cache: false, ...settings });
    const read = (file, types?) => reader.read(path(file), types && path(types));
    const classes = (file, types?) =>
      Object.fromEntries(read(file, types).classes.map((each) => [each.name, each]));
    return { read, classes, save: () => reader.save() };
  };
  return { root, path, write, open, ...open() };
}

export const link = (target) => (root) => join(root, target);

/** Links packages that this repository has installed. */
export function installed(...names) {
  return Object.fromEntries(
    names.map((name) => [`node_modules/${name}`, () => join(REPOSITORY, 'node_modules', name)]),
  );
}

/** The classes of a project of one file. */
export function classesIn(source, file = 'a.ts') {
  return project({ [file]: source }).classes(file);
}

export const supertypesOf = (description) => description.supertypes.map(nameOf);

export const filesOfSupertypes = (description) =>
  description.supertypes.map((type) => `${nameOf(type)} ${type.declaration.file}`);

export const parametersOf = (description) => description.parameters?.map(showParameter);

export const typeOfParameter = (description, at = 0) => {
  const { dependency } = description.parameters[at];
  return (dependency.of ?? dependency).type;
};

export function showParameter({ name, dependency, rest }) {
  return `${rest ? '...' : ''}${name}: ${showDependency(dependency)}`;
}

export function showDependency(dependency) {
  const { kind, type } = dependency;
  if (kind === 'one') return nameOf(type);
  if (kind === 'unknown') return dependency.untyped ? 'untyped' : 'unknown';
  if (kind === 'object')
    return `${type ? `${nameOf(type)} ` : ''}{ ${dependency.properties.map(showParameter).join(', ')} }`;
  if (kind === 'factory') return `factory(${nameOf(type)}; ${dependency.names ?? 'unlisted'})`;
  return `${dependency.absent === null ? 'nullable' : kind}(${type ? nameOf(type) : showDependency(dependency.of)})`;
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}
