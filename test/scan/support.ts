import { pathToFileURL } from 'node:url';
import { ServiceCollection, scan } from 'scanwire';
import { classNamed } from '../container/stand-ins.js';
import { Project } from '../support/project.js';

/** A class of that name with these statics, such as `implements`, `inject` and `service`. */
export const classWith = (name, statics = {}) => Object.assign(classNamed(name), statics);

/** Each registration as "Service=Class", with its key, and its lifetime unless that is transient. */
export function rows(services) {
  return [...services].map(
    ({ service, class: type, kind, key, lifetime }) =>
      `${service.name}=${type?.name ?? kind}` +
      (key === undefined ? '' : `#${String(key)}`) +
      (lifetime === 'transient' ? '' : ` ${lifetime}`),
  );
}

export async function filled(chain, services = new ServiceCollection()) {
  await chain.into(services);
  return services;
}

export const rowsOf = async (chain, services?) => rows(await filled(chain, services));

export async function reasonsOf(chain, services = new ServiceCollection()) {
  return (await chain.into(services)).skipped.map(({ name, reason }) => `${name}: ${reason}`);
}

/** Real TypeScript files, a scan of their folder, and a way to import one of them. */
export function onDisk(files) {
  const project = new Project(files);
  const load = (url) => import(/* @vite-ignore */ url);
  return {
    start: (options = {}) => scan(project.root, { import: load, cache: false, ...options }),
    path: (file) => project.path(file),
    load: (file) => load(pathToFileURL(project.path(file)).href),
  };
}
