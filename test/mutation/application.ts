import { posix } from 'node:path';
import ts from 'typescript';

export type Files = Record<string, string>;

export interface Random {
  below(limit: number): number;
  pick<Item>(items: readonly Item[]): Item;
}

export function seeded(seed: number): Random {
  let state = Math.imul(seed, 0x9e3779b1);
  const below = (limit: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  return { below, pick: (items) => items[below(items.length)] };
}

/** A sound application as source text. `rules` and `byHand` are the lines of its wiring. */
export interface Application {
  files: Files;
  rules: string[];
  byHand: string[];
  /** Runs from its build, with the sources gone. */
  compiled: boolean;
}

const FOLDERS = ['billing', 'orders', 'users'];
const PORTS = ['Store', 'Sink', 'Page', 'Metrics', 'Mailer', 'Clock', 'Handler', 'Event', 'Banner', 'Hook'];

export const KIT = {
  'package.json': '{ "name": "kit", "type": "module", "main": "index.js", "types": "index.d.ts" }',
  'index.js': 'export class Job {}',
  'index.d.ts': 'export declare abstract class Job {}',
};

export function under(folder: string, files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
}

/** Has what hides a mistake: lists, generic lists, optional parameters, decorators, and overlapping rules. */
export function application(random: Random): Application {
  const files: Files = {
    'package.json': '{ "name": "shop", "type": "module" }',
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        module: 'nodenext',
        rootDir: 'src',
        outDir: 'dist',
        paths: { '@shop/*': ['./src/*'] },
      },
    }),
    'src/ports/index.ts': PORTS.map((name) => `export type * from './${name.toLowerCase()}.js';`).join('\n'),
    ...under('node_modules/kit', KIT),
  };
  for (const name of PORTS)
    files[`src/ports/${name.toLowerCase()}.ts`] =
      `export interface ${name}${name === 'Handler' ? '<E>' : ''} {}`;

  const places = new Map<string, string>();
  const add = (name: string, declaration: string, folder = `src/features/${random.pick(FOLDERS)}`) => {
    const imports = PORTS.filter((port) => new RegExp(`\\b${port}\\b`).test(declaration)).map((port) => {
      const module = random.below(4) === 0 ? 'ports/index.js' : `ports/${port.toLowerCase()}.js`;
      const from = random.below(3) === 0 ? `@shop/${module}` : posix.relative(folder, `src/${module}`);
      const local = random.below(5) === 0 ? `The${port}` : port;
      declaration = declaration.replace(new RegExp(`\\b${port}\\b`, 'g'), local);
      return `import type { ${local === port ? port : `${port} as ${local}`} } from '${from}';`;
    });
    for (const [other, file] of places)
      if (new RegExp(`\\b${other}\\b`).test(declaration))
        imports.push(`import type { ${other} } from './${posix.relative(folder, file)}.js';`);
    places.set(name, `${folder}/${name}`);
    if (/\bJob\b/.test(declaration)) imports.push(`import { Job } from 'kit';`);
    files[`${folder}/${name}.ts`] = [...imports, declaration.replace('class', `export class ${name}`)].join(
      '\n',
    );
  };
  const takes = (...parameters: string[]) =>
    `{ constructor(${parameters.map((each) => `readonly ${each}`).join(', ')}) {} }`;
  const some = (...items: string[]) => items.filter(() => random.below(2));
  const several = (...items: string[]) => items.slice(0, 1 + random.below(items.length));

  add('SqlStore', `class implements Store ${takes(...some('clock: Clock', 'metrics?: Metrics'))}`);
  add('StatsMetrics', 'class implements Metrics {}');
  add('SmtpMailer', `class implements Mailer ${takes(...some('store: Store'))}`);
  add('HashService', `class ${takes('rounds = 4')}`);
  add('ReportService', `class ${takes('hash: HashService', ...some('sinks: Sink[]', 'mailer?: Mailer'))}`);
  for (const name of several('File', 'Mail', 'Queue'))
    add(`${name}Sink`, `class implements Sink ${takes(...some('store: Store'))}`);
  for (const name of several('Admin', 'Home')) add(`${name}Page`, 'class implements Page {}');
  for (const name of several('Backup', 'Sweep', 'Index')) add(`${name}Job`, 'class extends Job {}');
  for (const name of several('Placed', 'Paid')) {
    add(name, 'class implements Event {}', 'src/events');
    add(`${name}Handler`, `class implements Handler<${name}> {}`);
  }
  add('Guarded', `class implements Page ${takes('inner: Page')}`);
  add(
    'Shop',
    `class ${takes(
      ...['store: Store', 'sinks: Sink[]', 'pages: Page[]', 'jobs: Job[]', 'handlers: Handler<Event>[]'],
      ...['hooks: Hook[]', 'reports: ReportService', 'mailer: Mailer', 'archive: unknown'],
      ...['metrics?: Metrics', 'banner?: Banner'],
    )}`,
  );

  const lifetime = () => random.pick(['', '.withSingletonLifetime()']);
  const byInterface = (port: string) =>
    random.pick([
      `.addClasses((c) => c.endingWith('${port}')).asImplementedInterfaces()`,
      `.addClasses((c) => c.endingWith('${port}')).as(contract<${port}>('${port}'))`,
      `.addClasses((c) => c.assignableTo(contract<${port}>('${port}'))).asImplementedInterfaces()`,
    ]) + lifetime();
  const rules = [
    ...['Store', 'Sink', 'Page', 'Metrics', 'Mailer'].map(byInterface),
    `.addClasses((c) => c.endingWith('Handler')).asImplementedInterfaces()`,
    `.addClasses((c) => c.${random.pick([`endingWith('Job')`, 'assignableTo(Job)'])}).asImplementedInterfaces()`,
    `.addClasses((c) => c.named('Hash*'))${random.pick(['.withArguments({ rounds: 12 })', '.withSingletonLifetime()'])}`,
    `.addClasses((c) => c.endingWith('Service'))`,
    `.addClasses((c) => c.named('Shop')).withArguments({ archive: use(all(contract<Sink>('Sink'))) })`,
    `.addDecorators()${random.pick(['', '.optional()'])}`,
  ];
  const byHand = [
    `.addValue(contract<Clock>('Clock'), { now: 1 })`,
    `.addValue(contract<Banner>('Banner'), { text: 'sale' })`,
    ...some(`.addValue(contract<Mailer>('Mailer'), { fake: true }, { onDuplicate: 'replace' })`),
    ...some(`.decorate(contract<Store>('Store'), (inner) => ({ cached: inner }))`),
  ];
  return { files, rules, byHand, compiled: random.below(2) === 0 };
}

/** The application's files, with its wiring written out. */
export function withWiring({ files, rules, byHand }: Application): Files {
  return {
    ...files,
    'src/wiring.ts': `import { all, contract, scan, use } from 'scanwire';
import { Job } from 'kit';
import type { Mailer, Metrics, Page, Sink, Store } from './ports/index.js';
export default scan(import.meta, { cache: false }).from('features')
${rules.join('\n')};`,
    'src/services.ts': `import { ServiceCollection, contract } from 'scanwire';
import type { Banner, Clock, Mailer, Store } from './ports/index.js';
import wiring from './wiring.js';
const services = new ServiceCollection();
await wiring.into(services);
export default services
${byHand.join('\n')};`,
  };
}

const built = new Map<string, [javascript: string, declarations: string]>();

/** What tsc would ship: JavaScript and declarations in dist, and no sources. */
export function compile(files: Files): Files {
  const compilerOptions = {
    module: ts.ModuleKind.ESNext,
    target: ts.ScriptTarget.ES2022,
    inlineSourceMap: true,
  };
  const entries = Object.entries(files).flatMap(([name, text]) => {
    const path = name.replace(/^src\//, 'dist/');
    if (!name.startsWith('src/') || name.includes('node_modules')) return [[path, text]];
    if (!built.has(text)) {
      const { outputText } = ts.transpileModule(text, { compilerOptions });
      built.set(text, [outputText, ts.transpileDeclaration(text, {}).outputText]);
    }
    return ['.js', '.d.ts'].map((extension, at) => [path.replace(/\.ts$/, extension), built.get(text)![at]]);
  });
  return Object.fromEntries(entries);
}
