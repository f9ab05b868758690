import { describe, expect, it } from 'vitest';
import { createLinkingReader } from '../../src/reader/linking-reader.js';
import { ModuleOutlines } from '../../src/reader/module-outline.js';
import { project } from './project.js';

function outline(files) {
  const { root, path } = project(files);
  const modules = new ModuleOutlines(createLinkingReader({ base: root }));
  return {
    exportsOf: (file) =>
      Object.fromEntries(
        [...modules.exportsOf(path(file))].map(([name, each]) => [
          name,
          typeof each === 'string' ? each : each.id,
        ]),
      ),
    importsOf: (file) => Object.fromEntries(modules.importsOf(path(file))),
  };
}

describe('the outline of a module', () => {
  it('tells classes and tokens from types and other values, through a barrel', () => {
    const { exportsOf } = outline({
      'a.ts': `import { token } from 'scanwire';
        export class A {} export interface Plain {} export enum Mode {} export const limit = 1;
        export interface Db {} export const Db = token<Db>('Db');
        export interface Both {} export const Both = {};`,
      'b.ts': `export * from './a'; export type { A as OnlyType } from './a';`,
    });
    expect(exportsOf('b.ts')).toEqual({
      A: 'app:a#A',
      Db: 'app:a#Db',
      Plain: 'type',
      OnlyType: 'type',
      Mode: 'value',
      limit: 'value',
      Both: 'value',
    });
  });

  it('calls what CommonJS assigns the default export, and has nothing for a faulty file', () => {
    const { exportsOf } = outline({ 'a.cjs': 'module.exports = class A {}', 'b.ts': 'export class {' });
    expect([exportsOf('a.cjs'), exportsOf('b.ts')]).toEqual([{ default: 'app:a#A' }, {}]);
  });

  it('lists the names that are imported for their values', () => {
    const { importsOf } = outline({
      'a.ts': `import D, { x, type T } from './one'; import * as all from 'two'; import type { U } from './three';
        export { y } from './one'; export * from './four';`,
    });
    expect(importsOf('a.ts')).toStrictEqual({
      './one': ['default', 'x', 'y'],
      two: undefined,
      './four': undefined,
    });
  });
});
