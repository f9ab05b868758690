import { createRequire } from 'node:module';
import { runProcess } from '../measure.js';
import { createRoot, write } from './project.js';
import type { Project } from './project.js';

const FEATURES = 50;
const SERVICES = 4;
const MODELS = 9;
const METHODS = 14;

function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

function methods(entry: string): string {
  const method = (index: number): string => `
  /** Totals the entries that reach the threshold. */
  total${index}(entries: readonly ${entry}[], threshold = ${index}): number {
    let total = 0;
    for (const entry of entries) {
      if (entry.amount < threshold) continue;
      total += entry.amount * (entry.tags.includes('double') ? 2 : 1);
    }
    return total;
  }
`;
  return range(METHODS).map(method).join('');
}

function ports(feature: number): string {
  const record = (index: number): string => `export interface Entry${feature}x${index} {
  readonly amount: number;
  readonly tags: readonly string[];
${range(9)
  .map((field) => `  readonly field${field}?: string | null;\n`)
  .join('')}}
`;
  const port = (index: number): string =>
    `export interface Port${feature}x${index} {\n  run(input: number): number;\n}\n`;
  return [...range(MODELS).map(record), ...range(SERVICES).map(port)].join('\n');
}

function model(feature: number, index: number): string {
  const entry = `Entry${feature}x${index}`;
  return `import type { ${entry} } from './ports.js';

export default class Model${feature}x${index} implements ${entry} {
  constructor(
    readonly amount: number,
    readonly tags: readonly string[] = [],
  ) {}
${methods(entry)}}
`;
}

/** It takes ports of two earlier features, through the barrel of all features, and imports one model. */
function service(feature: number, index: number): string {
  const id = `${feature}x${index}`;
  const needs =
    feature < 2 ? [] : [feature - 1, Math.floor(feature / 2) - 1].map((each) => `${each}x${index}`);
  return `import type { ${needs.map((need) => `Port${need}`).join(', ')} } from '../index.js';
import Model${id} from './model${index}.js';
import type { Entry${id}, Port${id} } from './index.js';

export default class Part${id}Service implements Port${id} {
  constructor(${needs.map((need) => `private readonly part${need}Service: Port${need}`).join(', ')}) {}

  run(input: number): number {
    return this.total0([new Model${id}(input)]);
  }
${methods(`Entry${id}`)}}
`;
}

/** 750 source files of about 150 lines, in features with barrels, and tsc's build of them. 200 are services. */
export function createApplication(): Project {
  const root = createRoot();
  const services: string[] = [];
  for (const feature of range(FEATURES)) {
    const folder = `features/feature${feature}`;
    const barrel = [`export * from './ports.js';`];
    const add = (file: string, name: string, text: string): void => {
      write(root, `src/${folder}/${file}.ts`, text);
      barrel.push(`export { default as ${name} } from './${file}.js';`);
    };
    for (const index of range(MODELS))
      add(`model${index}`, `Model${feature}x${index}`, model(feature, index));
    for (const index of range(SERVICES)) {
      const file = `part${feature}x${index}-service`;
      add(file, `Part${feature}x${index}Service`, service(feature, index));
      services.push(`${folder}/${file}`);
    }
    write(root, `src/${folder}/ports.ts`, ports(feature));
    write(root, `src/${folder}/index.ts`, barrel.join('\n'));
  }
  const barrel = range(FEATURES).map((feature) => `export * from './feature${feature}/index.js';`);
  write(root, 'src/features/index.ts', barrel.join('\n'));
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  runProcess(process.execPath, [tsc, '--noCheck'], root);
  return { root, services };
}
