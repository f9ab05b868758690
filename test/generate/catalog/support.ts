import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { catalogGenerator } from '../../../src/generate/catalog/generator.js';
import { generateWith } from '../../../src/generate/shared/generator.js';
import { ServiceCollection, scan } from '../../../src/index.js';
import type { Project } from '../../support/project.js';

export function scanOf(project: Project, options = {}) {
  return scan(project.root, { import: (url) => import(/* @vite-ignore */ url), cache: false, ...options });
}

/** Brings the catalog of a scan up to date in this process, with its real classes. */
export function generateCatalog(scan: unknown, options: { out: string; check?: boolean }) {
  const module = join(dirname(options.out), 'no-wiring-module');
  return generateWith(undefined, catalogGenerator(), { module, ...options, run: 'all' }, async () => scan);
}

let imports = 0;

/** Writes the catalog of a scan, and imports it afresh. */
export async function catalogOf(project: Project, wiring: unknown, name = 'catalog.ts') {
  await generateCatalog(wiring, { out: project.path(name) });
  const module = await import(/* @vite-ignore */ `${pathToFileURL(project.path(name))}?${imports++}`);
  return module.default;
}

export function moduleOf(project: Project, name: string) {
  return import(/* @vite-ignore */ pathToFileURL(project.path(name)).href);
}

export function textOf(project: Project, name = 'catalog.ts') {
  return readFileSync(project.path(name), 'utf8');
}

/** "Service: Class" for each registration. */
export async function registered(wiring) {
  const { registrations } = await wiring.into(new ServiceCollection());
  return registrations.map((each) => `${each.service.name}: ${each.class.name}`);
}

export const SHOP = {
  'shared/contracts.ts': 'export interface Store { find(): string }',
  'features/store.ts': `import type { Store } from '../shared/contracts.js';
    export class SqlStore implements Store { find() { return 'found'; } }`,
  'features/orders.ts': `import type { Store } from '../shared/contracts.js';
    export class OrderService { constructor(readonly store: Store) {} }`,
  'features/jobs.ts': `export abstract class Job {}
    export class Cleanup extends Job {}`,
};

export function shopWiring(project: Project) {
  return scanOf(project)
    .from('features')
    .addClasses((c) => c.endingWith('Store', 'Service'))
    .asSelfWithInterfaces();
}
