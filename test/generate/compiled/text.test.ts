import { contract } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { Application } from './support.js';

const scanning = (app: string, more = '') =>
  new Application({ 'lib/app.ts': app, 'wiring.ts': `export default lib.addClasses()${more};` });

describe('a compiled file', () => {
  it('has one named function per service, and no helper that it does not use', async () => {
    const application = scanning(
      'export class Clock {} export class Orders { constructor(clock: Clock) {} }',
      '.withSingletonLifetime()',
    );
    const text = await application.compile('services.js');
    expect(text).toContain(
      'function createOrders(scope) {\n  return own(scope, new Orders(singleton(scope, createClock)));\n}',
    );
    const declared = [...text.matchAll(/^(?:async )?(?:function|class|const|let) (\w+)/gm)].map(
      ([, name]) => name,
    );
    expect(declared.filter((name) => text.split(new RegExp(`\\b${name}\\b`)).length < 3)).toEqual([]);
    expect(declared).toEqual(expect.not.arrayContaining(['lazy', 'scoped', 'awaited', 'checkInputs']));
    expect((await application.load('services.js')).createProvider()).not.toBeInstanceOf(Promise);
  });

  it('reports every missing and unknown input at once', async () => {
    const application = scanning(
      'export class A { constructor(a: string, b: string) {} }',
      `.withArguments({ a: input('a'), b: input('b') })`,
    );
    const codesOf = (error) => [error.code, ...error.problems.map(({ code }) => code)];
    const expected = await application.container({ b: 1, c: 2 }).catch(codesOf);
    expect(await application.compiled({ b: 1, c: 2 }).catch(codesOf)).toEqual(expected);
    expect(expected).toEqual(['invalid-wiring', 'missing-input', 'unknown-input']);
  });

  it('says what was not compiled, instead of giving nothing', async () => {
    const application = scanning(
      'export interface Box<T> { item?: T } export class Plain<T> implements Box<T> {}',
      '.asImplementedInterfaces()',
    );
    const provider = await application.compiled();
    for (const lookUp of [() => provider.getAll(contract('Box').of(Date)), () => provider.create(Date)])
      expect(lookUp).toThrow(expect.objectContaining({ code: 'not-compiled' }));
  });

  it('disposes a transient however it came by its method', async () => {
    const application = new Application({
      'lib/base.ts': `export const ended = []; export const KEY = 'dis' + 'pose';
        export const equip = (target) => Object.assign(target, { [KEY]() { ended.push(this.constructor.name); } });
        export abstract class Base {} equip(Base.prototype);
        export const equipClass = (type) => equip(type.prototype);`,
      'lib/app.ts': `import { Base, KEY, ended, equip } from './base.js';
        export class Inherits extends Base {}
        export class Computed { [KEY]() { ended.push('Computed'); } }
        export class Escapes { constructor() { equip(this); } }
        export class Helped { constructor() { this.help(); } help() { equip(this); } }
        export class Returns { constructor() { return new Escapes(); } }`,
      'lib/passed.ts': `import { equipClass } from './base.js'; export class Passed {} equipClass(Passed);`,
      'lib/patched.ts': `import { equip } from './base.js'; export class Patched {} equip(Patched.prototype);`,
      'wiring.ts': 'export default lib.addClasses();',
    });
    const provider = await application.compiled();
    for (const { class: type } of await application.collection()) provider.get(type);
    await provider.dispose();
    const { ended } = await application.load('lib/base.ts');
    expect(ended.sort()).toEqual([
      'Computed',
      'Escapes',
      'Escapes',
      'Helped',
      'Inherits',
      'Passed',
      'Patched',
    ]);
  });
});
