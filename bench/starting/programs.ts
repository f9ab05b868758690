import { write } from './project.js';
import type { Project } from './project.js';

/** The clock runs from before a program is imported until it has registered. Its check runs afterwards. */
const TIMER = `
const start = performance.now();
const { check, ms = performance.now() - start } = await import(process.argv[2]);
const found = await check();
if (found !== Number(process.argv[3])) throw new Error('Expected ' + process.argv[3] + ' classes, found ' + found);
console.log(JSON.stringify({ ms, MB: process.resourceUsage().maxRSS / 1024 }));
`;

export function wiringWith(options: string): string {
  return `import { scan } from 'scanwire';
export default scan(import.meta, ${options}).from('features/**')
  .addClasses((c) => c.endingWith('Service')).asSelfWithInterfaces().withSingletonLifetime();`;
}

const WIRING = wiringWith('{ cache: process.env.SCAN_CACHE }');

function scanning(catalog?: string): string {
  return `import { ServiceCollection } from 'scanwire';
import wiring from './wiring.js';
${catalog ? `import catalog from './${catalog}';` : ''}
const services = new ServiceCollection();
const report = await wiring${catalog ? '.using(catalog)' : ''}.into(services);
export function check() {
  const provider = services.build();
  return [...new Set(report.registrations.map((each) => each.class))].filter((type) => provider.get(type).run(1) > 0).length;
}`;
}

/** Times the second scan of a process. */
const RESCAN = `import { ServiceCollection } from 'scanwire';
import './disk.js';
import wiring from './wiring.js';
const start = performance.now();
const report = await wiring.into(new ServiceCollection());
export const ms = performance.now() - start;
export const check = () => new Set(report.registrations.map((each) => each.class)).size;`;

function awilix(glob: string): string {
  return `import { fileURLToPath } from 'node:url';
import { createContainer } from 'awilix';
const container = createContainer({ injectionMode: 'CLASSIC' });
const cwd = fileURLToPath(new URL('.', import.meta.url));
await container.loadModules(['${glob}'], { cwd, esModules: true, formatName: 'camelCase', resolverOptions: { lifetime: 'SINGLETON' } });
export const check = () => Object.keys(container.registrations).filter((name) => name.endsWith('Service') && container.resolve(name).run(1) > 0).length;`;
}

const AUTOWIRE = `import { fileURLToPath } from 'node:url';
import injection from 'node-dependency-injection';
const container = new injection.ContainerBuilder(false, fileURLToPath(new URL('features', import.meta.url)));
await new injection.Autowire(container).process();
export const check = () => container.definitions.size;`;

export function writePrograms({ root, services }: Project): void {
  const imports = services.map((path, index) => `import Part${index} from './${path}.js';`);
  const programs = {
    'timer.js': TIMER,
    'dist/by-hand.js': `${imports.join('\n')}\nexport const check = () => new Set([${services.map((_, index) => `Part${index}`)}]).size;`,
    'dist/wiring.js': WIRING,
    'dist/disk.js': scanning(),
    'dist/rescan.js': RESCAN,
    'dist/catalog.js': scanning('wiring.catalog.js'),
    'dist/awilix-all.js': awilix('features/**/*.js'),
    'dist/awilix-narrowed.js': awilix('features/**/*-service.js'),
    'src/wiring.ts': WIRING,
    'src/disk.ts': scanning(),
    'src/autowire.ts': AUTOWIRE,
  };
  for (const [file, text] of Object.entries(programs)) write(root, file, text);
}
