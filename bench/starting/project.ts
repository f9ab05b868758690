import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const repository = fileURLToPath(new URL('../..', import.meta.url));
const FILES_PER_FEATURE = 20;
const PORTS = 10;

export interface Project {
  readonly root: string;
  /** The modules whose default export a scan selects, below src/ and dist/ and without an extension. */
  readonly services: readonly string[];
}

export function write(root: string, file: string, text: string): void {
  mkdirSync(dirname(join(root, file)), { recursive: true });
  writeFileSync(join(root, file), text);
}

/** Every fifth module is a service. */
function isService(index: number): boolean {
  return index % 5 === 0;
}

function pathOf(index: number): string {
  return `feature${Math.floor(index / FILES_PER_FEATURE)}/part${index}-${isService(index) ? 'service' : 'helper'}`;
}

function classOf(index: number): string {
  return `Part${index}${isService(index) ? 'Service' : 'Helper'}`;
}

/** Each class implements one of ten interfaces, and takes up to two earlier services. */
function writeModule(root: string, index: number): void {
  const needs = index < 30 ? [] : [Math.floor(index / 10) * 5, Math.floor(index / 15) * 5 - 5];
  const port = `Port${Math.floor(index / 5) % PORTS}`;
  const imports = [
    `import type { ${port} } from '../../ports/${port}.js';`,
    ...needs.map((need) => `import type ${classOf(need)} from '../${pathOf(need)}.js';`),
  ].join('\n');
  const names = needs.map((need) => `part${need}Service`);
  const typed = needs.map((need, at) => `${names[at]}: ${classOf(need)}`);
  const head = `export default class ${classOf(index)}`;
  const run = `{\n    return input + ${index};\n  }`;
  const assignments = names.map((name) => `this.${name} = ${name};`).join(' ');
  const path = `features/${pathOf(index)}`;
  const properties = typed.map((parameter) => `readonly ${parameter}`);
  write(
    root,
    `src/${path}.ts`,
    `${imports}\n${head} implements ${port} {\n  constructor(${properties.join(', ')}) {}\n  run(input: number): number ${run}\n}\n`,
  );
  write(
    root,
    `dist/${path}.js`,
    `${head} {\n  constructor(${names.join(', ')}) { ${assignments} }\n  run(input) ${run}\n}\n`,
  );
  write(
    root,
    `dist/${path}.d.ts`,
    `${imports}\n${head} implements ${port} {\n  ${properties.join('; ')}\n  constructor(${typed.join(', ')});\n  run(input: number): number;\n}\n`,
  );
}

/** An empty project that compiles src/ into dist/, with scanwire and its peers installed. */
export function createRoot(): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'scanwire-bench-')));
  const output = { rootDir: 'src', outDir: 'dist', declaration: true };
  const compilerOptions = { module: 'NodeNext', target: 'ES2022', types: [], ...output };
  write(root, 'package.json', '{ "name": "shop", "type": "module" }');
  write(root, 'tsconfig.json', JSON.stringify({ compilerOptions }));
  const built = process.env.SCANWIRE_PACKAGE ?? repository;
  for (const part of ['dist', 'package.json'])
    cpSync(join(built, part), join(root, 'node_modules/scanwire', part), { recursive: true });
  const { dependencies } = JSON.parse(readFileSync(join(repository, 'package.json'), 'utf8')) as {
    dependencies: object;
  };
  for (const name of new Set([...Object.keys(dependencies), 'awilix', 'node-dependency-injection', 'tsx'])) {
    const link = join(root, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(repository, 'node_modules', name), link, 'junction');
  }
  return root;
}

/** Small modules of one class each, as source and compiled. */
export function createModules(modules: number): Project {
  const root = createRoot();
  for (let index = 0; index < modules; index++) writeModule(root, index);
  for (let port = 0; port < PORTS; port++) {
    const text = `export interface Port${port} {\n  run(input: number): number;\n}\n`;
    write(root, `src/ports/Port${port}.ts`, text);
    write(root, `dist/ports/Port${port}.d.ts`, text);
    write(root, `dist/ports/Port${port}.js`, 'export {};\n');
  }
  const services = Array.from({ length: modules }, (_, index) => index).filter(isService);
  return { root, services: services.map((index) => `features/${pathOf(index)}`) };
}
