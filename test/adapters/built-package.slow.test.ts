import { describe, expect, it } from 'vitest';
import { Project } from '../support/project.js';

const LIBRARY = {
  'lib/clock.ts': `export interface Clock { now(): number }
    export class SystemClock implements Clock { now() { return 7; } }
    export class Orders { constructor(readonly clock: Clock) {} }`,
};

const ENTRIES = [
  {
    entry: 'tsyringe',
    packages: ['tsyringe'],
    imports: `import { toTsyringe } from 'scanwire/tsyringe'; import { container } from 'tsyringe';`,
    body: `const target = toTsyringe(container); await chain.into(target);
      return [container.resolve(Orders), container.resolve(target.identifierOf(Time))];`,
  },
  {
    entry: 'inversify',
    packages: ['inversify'],
    imports: `import { toInversify } from 'scanwire/inversify'; import { Container } from 'inversify';`,
    body: `const container = new Container(); const target = toInversify(container); await chain.into(target);
      return [container.get(Orders), container.get(target.identifierOf(Time))];`,
  },
  {
    entry: 'awilix',
    packages: ['awilix'],
    imports: `import { toAwilix } from 'scanwire/awilix'; import { createContainer } from 'awilix';`,
    body: `const container = createContainer(); const target = toAwilix(container); await chain.into(target);
      return [container.resolve('orders'), container.resolve(target.identifierOf(Time))];`,
  },
  {
    entry: 'nest',
    packages: ['@nestjs/common', '@nestjs/core'],
    imports: `import { toNestModule } from 'scanwire/nest'; import { NestFactory } from '@nestjs/core';`,
    body: `const scanned = await toNestModule(chain);
      const app = await NestFactory.createApplicationContext(scanned, { logger: false });
      return [app.get(Orders), app.get(scanned.identifierOf(Time))];`,
  },
  {
    entry: 'adapter',
    packages: [],
    imports: `import { createTarget, type Binding, type Identifier, type Need } from 'scanwire/adapter';`,
    body: `const bound = new Map<Identifier, Binding>();
      const get = ({ id }: Need): any => bound.get(id)?.create(get);
      const target = createTarget({
        name: 'a Map', container: bound, lifetimes: ['singleton'], has: (id) => bound.has(id), bind: (each) => bound.set(each.id, each),
      });
      await chain.into(target);
      return [get({ id: Orders }), get({ id: target.identifierOf(Time) })];`,
  },
];

describe.each(['module', 'commonjs'])('the built package in a %s project', (type) => {
  it.each(ENTRIES)(
    'type-checks and runs scanwire/$entry with only its own container',
    ({ packages, imports, body }) => {
      const compilerOptions = {
        module: 'nodenext',
        target: 'es2022',
        lib: ['esnext'],
        types: ['node'],
        strict: true,
        skipLibCheck: true,
        declaration: true,
        outDir: 'dist',
      };
      const project = new Project({
        ...LIBRARY,
        'package.json': JSON.stringify({ type }),
        'tsconfig.json': JSON.stringify({ compilerOptions }),
        'main.ts': `import { contract, scan } from 'scanwire';
        ${imports}
        import { Orders, type Clock } from './lib/clock.js';
        const Time = contract<Clock>('Clock');
        const chain = scan('dist').from('lib').addClasses().asSelfWithInterfaces().withSingletonLifetime();
        async function main(): Promise<[Orders, Clock]> { ${body} }
        void main().then(([orders, clock]) => console.log(orders.clock.now() + clock.now()));`,
      }).install('@types/node', ...packages);
      project.run('tsc');
      expect(project.run('dist/main.js')).toBe('14\n');
    },
  );
});

it('continues a scan of the ES module build with one of the CommonJS build', () => {
  const project = new Project({
    'lib/clock.cjs': 'exports.Clock = class Clock {};',
    'main.js': `import { createRequire } from 'node:module';
      import { createContainer } from 'awilix';
      const require = createRequire(import.meta.url);
      const container = createContainer();
      const seen = [];
      for (const load of [(name) => import(name), require]) {
        const [{ scan }, { toAwilix }] = [await load('scanwire'), await load('scanwire/awilix')];
        const report = await scan(import.meta).from('lib').addClasses().withSingletonLifetime().into(toAwilix(container));
        seen.push(container.cradle.clock);
        console.log(report.registrations.length, new Set(seen).size);
      }`,
  }).install('awilix');
  expect(project.run('main.js')).toBe('1 1\n0 1\n');
});
