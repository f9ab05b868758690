import { buildSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { Project } from '../support/project.js';

const WRAPPERS = {
  anonymous: 'return class extends Base {};',
  renamed: `return Object.defineProperty(class extends Base {}, 'name', { value: Base.name });`,
  named: 'return class Audited extends Base { constructor(...args: any[]) { super(...args); } };',
  proxy:
    'return new Proxy(Base, { construct: (target, args, made) => Reflect.construct(target, args, made) });',
};

/** The same classes once for each way to wrap them, in a folder of that name. */
const classesWrappedBy = (body: string, legacy: boolean) => `
import { createMark, factory, ignore, inject, provides, scoped, service, singleton } from 'scanwire';
import { Clock, Port, Url } from '../../tokens.js';
function wrap<T extends new (...args: any[]) => object>(Base: T, _context?: unknown): T { ${body} }
export const route = createMark<string>('route');

@wrap @singleton() @route('/a') @provides(Port) export class Cache {
  @inject(Url) url!: string;
  constructor(readonly clock: Clock${legacy ? ', @inject(Url) readonly home: string' : ''}) {}
}
@wrap @service({ key: 'k' }) @wrap @scoped() @wrap export class Session {}
@wrap @ignore() export class Stub {}
@wrap export class Listed { static service = { lifetime: 'scoped' }; }
@wrap export class Setup { static when = false; register() { throw new Error('It ran.'); } }
@wrap export class Links { register() {} @factory({ as: Url, key: 'link', inject: [] }) link() { return 'link'; } }

export class FromCache extends Cache {}
@wrap export class FromStub extends Stub {}
@singleton() class Unexported {}
@wrap export class FromUnexported extends Unexported {}
@wrap @scoped() export class ScopedFromUnexported extends Unexported {}
`;

const MAIN = `import { ServiceCollection } from 'scanwire';
import { Port, Url } from './tokens.js';
export async function report(provider: any, classes: Record<string, any>) {
  const [one, other] = [provider.createScope(), provider.createScope()];
  const lifetimeOf = (type: any, key?: string) =>
    !one.has(type, key) ? 'absent' : one.get(type, key) === other.get(type, key) ? 'singleton' : one.get(type, key) === one.get(type, key) ? 'scoped' : 'transient';
  return Object.fromEntries(Object.entries(classes).map(([way, all]) => {
    const { route, Setup, Links, ...types } = all;
    const cache = one.get(all.Cache);
    return [way, {
      ...Object.fromEntries(Object.entries(types).map(([name, type]) => [name, lifetimeOf(type, name === 'Session' ? 'k' : undefined)])),
      routes: [route.of(all.Cache), route.of(all.FromCache)],
      injected: [cache.url, cache.home ?? 'url', !!cache.clock, one.get(all.FromCache).url, one.get(all.FromCache).home ?? 'url'],
      provided: one.getAll(Port).filter((each: unknown) => each === cache).length,
      links: one.getAll(Url, 'link').length,
    }];
  }));
}
export async function run(wiring: any, classes: Record<string, any>) {
  const services = new ServiceCollection().addValue(Url, 'url');
  await wiring.into(services);
  console.log(JSON.stringify(await report(services.build(), classes)));
}`;

const EXPECTED = {
  Cache: 'singleton',
  Session: 'scoped',
  Stub: 'absent',
  Listed: 'scoped',
  FromCache: 'transient',
  FromStub: 'transient',
  FromUnexported: 'transient',
  ScopedFromUnexported: 'scoped',
  routes: [['/a'], ['/a']],
  injected: ['url', 'url', true, 'url', 'url'],
  provided: 1,
  links: 4,
};

describe.each(['standard', 'legacy'])('marks beneath a %s decorator that replaces its class', (kind) => {
  const ways = Object.keys(WRAPPERS);
  const imports = ways.map((way) => `import * as ${way} from './app/${way}/classes.js';`).join('\n');
  const start = (wiring: string, more = '') =>
    `${imports}\n${more}\nimport { run } from './run.js';\nimport wiring from './wiring.js';\nawait run(${wiring}, { ${ways} });`;
  const compilerOptions = {
    target: 'ES2022',
    module: 'NodeNext',
    types: ['node'],
    skipLibCheck: true,
    declaration: true,
    rootDir: 'src',
    outDir: 'dist',
    noCheck: true,
    experimentalDecorators: kind === 'legacy',
  };
  const application = () =>
    new Project({
      ...Object.fromEntries(
        ways.map((way) => [`src/app/${way}/classes.ts`, classesWrappedBy(WRAPPERS[way], kind === 'legacy')]),
      ),
      'src/tokens.ts': `import { token } from 'scanwire';
        export class Clock {}
        export const Port = token<object>('Port');
        export const Url = token<string>('Url');`,
      'src/wiring.ts': `import { scan } from 'scanwire';
        export default scan(import.meta).from('app', 'tokens.ts')
          .addClasses((c) => c.except((e) => e.named('Setup', 'Links'))).asSelfWithInterfaces()
          .addModules((c) => c.named('Links', 'Setup'));`,
      'src/run.ts': MAIN,
      'src/main.ts': start('wiring'),
      'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    }).install('@types/node');
  const expected = Object.fromEntries(ways.map((way) => [way, EXPECTED]));

  it('count for that class and not for its subclasses, from source and from a build', () => {
    const app = application();
    expect(JSON.parse(app.run('tsx', 'src/main.ts'))).toEqual(expected);
    app.run('tsc', '-p', '.');
    expect(JSON.parse(app.run('dist/main.js'))).toEqual(expected);
  });

  it('count the same in a minified bundle with a catalog', () => {
    const app = application();
    app.run('node_modules/scanwire/dist/cli.js', 'generate', 'src/wiring.ts', '--out', 'src/catalog.ts');
    app.write({ 'src/main.ts': start('wiring.using(catalog)', `import catalog from './catalog.js';`) });
    const options = {
      bundle: true,
      minify: true,
      format: 'esm',
      platform: 'node',
      target: 'es2022',
    } as const;
    buildSync({ ...options, entryPoints: [app.path('src/main.ts')], outfile: app.path('bundle.js') });
    expect(JSON.parse(app.run('bundle.js'))).toEqual(expected);
  });
});
