import { expect, it } from 'vitest';
import { link, project, typeOfParameter } from '../reader/project.js';

const FILES = {
  'node_modules/core': link('core'),
  'core/package.json': { name: 'core', main: 'dist/index.js' },
  'core/dist/index.js': '',
  'core/dist/index.d.ts': 'export declare class Clock {}',
  'core/src/index.ts': 'export class Clock {}',
  'src/clock.ts': 'export class Clock {}',
  'fakes/clock.ts': 'export class Clock {}',
};

// prettier-ignore
it.each([
  ['an alias that only Vite knows', '@/clock', {}, { '@': 'src' }, 'src/clock.ts', 'src/clock.ts'],
  ['an alias that both know', '@/clock', { '@/*': ['./src/*'] }, { '@': 'src' }, 'src/clock.ts', 'src/clock.ts'],
  ['an alias that Vite sends elsewhere', '@/clock', { '@/*': ['./src/*'] }, { '@': 'fakes' }, 'src/clock.ts', '@/clock'],
  ["a package's name that Vite sends to its source", 'core', {}, { core: 'core/src' }, 'core/dist/index.d.ts', 'core'],
  ["a package's name that only tsconfig sends to its source", 'core', { core: ['./core/src'] }, {}, 'core/src/index.ts', 'core'],
])('under Vite, %s has the types that tsc sees and the value that Vite gives', (_, specifier, paths, alias, types, value) => {
  const { open, path, root } = project({
    ...FILES,
    'tsconfig.json': { compilerOptions: { paths } },
    'a.ts': `import { Clock } from '${specifier}'; export class A { constructor(clock: Clock) {} }`,
  });
  const aliases = Object.entries(alias).map(([find, folder]) => ({ find, replacement: path(folder) }));
  const { file, location } = typeOfParameter(open({ aliases }).classes('a.ts').A).declaration;
  expect([file, location.module.replace(`${root}/`, '')]).toEqual([types, value]);
});
