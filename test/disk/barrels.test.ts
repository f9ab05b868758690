import { describe, expect, it } from 'vitest';
import { project } from '../reader/project.js';

/** The file that each class is loaded from, when the scan has found `files`. */
function modulesOf(sources, files = Object.keys(sources).filter((file) => !file.endsWith('.d.ts'))) {
  const { read, root } = project(sources);
  const classes = files.flatMap((file) => read(file).classes);
  return Object.fromEntries(
    classes.map(({ name, location }) => [name, location.module.slice(root.length + 1)]),
  );
}

const INDEX = `export * from './base.js'; export * from './orders.js'; export * from './rush.js';`;
const library = (extension, from) => ({
  [`index.${extension}`]: INDEX,
  [`base.${extension}`]: 'export class Base {}',
  [`orders.${extension}`]: `import { Base } from '${from}'; export class Orders extends Base {}`,
  [`rush.${extension}`]: `import { Orders } from './index.js'; export class Rush extends Orders {}`,
});

describe.each(['js', 'ts'])('a class in a .%s file', (extension) => {
  const [index, orders] = [`index.${extension}`, `orders.${extension}`];

  it('is loaded through the barrel that alone was scanned', () => {
    expect(modulesOf(library(extension, './base.js'), [index])).toEqual({
      Base: index,
      Orders: index,
      Rush: index,
    });
  });

  it('is loaded from its own file where that leaves the barrel alone', () => {
    expect(modulesOf(library(extension, './base.js'))).toMatchObject({
      Base: `base.${extension}`,
      Orders: orders,
    });
  });

  it('is loaded through a barrel that its file imports, scanned or not', () => {
    const files = library(extension, './index.js');
    expect(modulesOf(files).Orders).toBe(index);
    expect(modulesOf(files, [orders, `rush.${extension}`]).Orders).toBe(index);
  });

  it('is loaded through a barrel that its file reaches by way of another', () => {
    const files = {
      ...library(extension, './shared.js'),
      [`shared.${extension}`]: `export { Base } from './index.js';`,
    };
    expect(modulesOf(files).Orders).toBe(index);
  });
});

it('does not run a barrel for the types that a file takes from it', () => {
  const files = {
    ...library('ts', './base.js'),
    'base.ts': 'export interface Base {}',
    'orders.ts': `import { Base } from './index.js'; import type { Rush } from './index.js'; export class Orders implements Base {}`,
  };
  expect(modulesOf(files).Orders).toBe('orders.ts');
});

it('does not run an index file that is not scanned for a class that may be only a type', () => {
  const files = {
    ...library('ts', './base.js'),
    'orders.ts': `import { Base } from './index.js'; export class Orders { constructor(base: Base) {} }`,
  };
  expect(modulesOf(files, ['orders.ts', 'rush.ts']).Orders).toBe('orders.ts');
});

it('sees an import of the barrel that only the JavaScript shows', () => {
  const files = {
    ...library('js', './index.js'),
    'index.d.ts': INDEX,
    'base.d.ts': 'export declare class Base {}',
    'orders.d.ts': 'export declare class Orders {}',
    'rush.d.ts': `import { Orders } from './index.js'; export declare class Rush extends Orders {}`,
  };
  expect(modulesOf(files).Orders).toBe('index.js');
});
