import { describe, expect, it } from 'vitest';
import { classesIn, parametersOf, project, supertypesOf, thrownBy } from './project.js';

const errorFor = (content, file = 'a.ts') => thrownBy(() => project({ [file]: content }).read(file));
const chain = (length, line) =>
  Object.fromEntries(Array.from({ length }, (_, at) => [`m${at}.ts`, line(at)]));

describe('a source file', () => {
  const LINES = [
    'interface Db {}',
    '@mark()',
    'export class A {',
    '  constructor(@inject(X) db: Db) {}',
    '}',
  ];

  it.each([
    ['a byte-order mark', '\uFEFF\n', '\n'],
    ['CRLF', '\r\n', '\r\n'],
    ['CR', '\r', '\r'],
    ['a shebang', '#!/usr/bin/env node\n', '\n'],
    ['text outside ASCII', `// ${'żółć 😀 '.repeat(5000)}\n`, '\n'],
    ['an import assertion', "import data from './data.json' assert { type: 'json' };\n", '\n'],
    ['what only the type checker rejects', 'class B { constructor(a?: 1, b: 2) {} }\n', '\n'],
  ])('with %s has the right lines', (_, first, lineBreak) => {
    const { A } = classesIn(first + LINES.join(lineBreak));
    expect([A.line, A.parameters[0].line, parametersOf(A)]).toEqual([4, 5, ['db: Db']]);
  });

  it.each(['a.tsx', 'a.jsx', 'a.js'])('may hold JSX in %s', (file) => {
    expect(classesIn(`export class A { render() { return <p>it's</p>; } }`, file)).toHaveProperty('A');
  });

  it('with a syntax error is reported with line and column', () => {
    const error = errorFor('// é\nexport class A {\n  size = ;\n}');
    expect(error).toMatchObject({ code: 'syntax-error', file: 'a.ts', line: 3, column: 10 });
    expect(error.message).toBe('a.ts:3:10 has a syntax error: Unexpected token.');
  });

  it.each([
    ['with a byte-order mark', Buffer.from('\uFEFFexport class A {}', 'utf16le')],
    ['big-endian', Buffer.from('export class A {}', 'utf16le').swap16()],
  ])('in UTF-16, %s, is reported by its encoding', (_, bytes) => {
    expect(errorFor(bytes)).toMatchObject({
      code: 'unsupported-encoding',
      message:
        'a.ts cannot be read: it is encoded as UTF-16.\n  Save it as UTF-8, which is what JavaScript runtimes read.',
    });
  });

  it('that is not there is reported', () => {
    expect(thrownBy(() => project({}).read('a.ts'))).toMatchObject({
      code: 'unreadable-file',
      message: 'a.ts cannot be read: there is no such file.',
    });
  });

  it('that is too large is refused unread', () => {
    const error = errorFor(Buffer.alloc(17 * 2 ** 20, ' '));
    expect([error.code, error.message]).toEqual([
      'source-too-large',
      expect.stringContaining('larger than 16 MB'),
    ]);
  });

  it.each([
    ['x = ', '(', ')'],
    ['x = ', '[', ']'],
    ['x = ', '{a:', '}'],
    ['x = ', '`${', '}`'],
    ['x = ', 'a => ', ''],
    ['x = ', 'a ? b : ', ''],
    ['x = ', 'a = ', ''],
    ['x = ', 'a + ', ''],
    ['x = ', 'a ** ', ''],
    ['x = ', 'a().', ''],
    ['x = ', '!', ''],
    ['x = ', 'new ', ''],
    ['x = ', '<a>', '</a>'],
    ['x = ', 'a =>\n', ''],
    ['', 'if (a) b; else ', ''],
    ['', 'if (a)\n', ''],
    ['', 'label: ', ''],
    ['', 'while (a)\n', ''],
    ['type X = ', 'A<B, ', '>'],
    ['type X = ', 'keyof ', ''],
    ['type X = ', '() => ', ''],
    ['type X = ', '', '[]'],
  ])('that nests %j%j without end is refused', (start, open, close) => {
    const file = open === '<a>' ? 'a.tsx' : 'a.ts';
    expect(errorFor(`${start}${open.repeat(100_000)}a${close.repeat(100_000)}`, file).code).toBe(
      'source-too-deep',
    );
  });

  it('that is long but flat is read', () => {
    const many = (text, separator) =>
      Array.from({ length: 5000 }, (_, at) => text.replace('#', at)).join(separator);
    const source = `type U = ${many("'#'", ' | ')}\ninterface I {\n${many('a#?: Map<A, B>', '\n')}\n}
      ${many('const a# = b < c ? /[(]/ : `(${d}`', '\n')}\n${many('if (a#) { b() } else { c() }', '\n')}
      switch (a) { ${many('case #:', ' ')} } export class A {}`;
    expect(classesIn(source)).toHaveProperty('A');
  });
});

describe('a long or endless chain', () => {
  it.each([`export * from './m#';`, `import { Db } from './m#'; export type { Db };`])(
    'of a thousand barrels is followed: %s',
    (line) => {
      const { classes } = project({
        ...chain(1000, (at) => line.replace('#', `${at + 1}`)),
        'm1000.ts': 'export interface Db {}',
        'a.ts': `import { Db } from './m0'; export class A implements Db {}`,
      });
      expect(classes('a.ts').A.supertypes[0].declaration.file).toBe('m1000.ts');
    },
  );

  it('of a thousand base classes is followed', () => {
    const { classes } = project({
      ...chain(1000, (at) => `import { C as B } from './m${at + 1}'; export class C<T> extends B<T> {}`),
      'm1000.ts': 'export class C<T> { constructor(x: T) {} }',
      'a.ts': `import { C } from './m0'; export class A extends C<Date> {}`,
    });
    const { A } = classes('a.ts');
    expect([A.supertypes.length, parametersOf(A), A.mayHaveMarks]).toEqual([1001, ['x: Date'], false]);
  });

  it('of re-exports in a circle ends', () => {
    const { A } = project({
      'one.ts': `export { Db } from './two'; export import Deep = Deep.Er;`,
      'two.ts': `export { Db } from './one';`,
      'a.ts': `import { Db, Deep } from './one'; export class A implements Db, Deep {}`,
    }).classes('a.ts');
    expect(A.unresolved.map(({ name }) => name)).toEqual(['Db', 'Deep']);
  });

  it('of aliases, heritage or calls in a circle ends', () => {
    const { A, B } = classesIn(`type X = Y; type Y = X; interface I<T> extends I<T[]> {} interface D<T = D> {}
      const make = () => make(); export class A extends B implements I<A> {}
      export class B extends A {} export class C extends make() { constructor(x: X, d: D) {} }
      export const Made = make();`);
    expect([supertypesOf(A), supertypesOf(B)]).toEqual([
      ['B', 'I<A>'],
      ['A', 'I<A>'],
    ]);
    expect([A.parameters, A.opaqueBase, A.methods]).toEqual([undefined, false, undefined]);
  });

  it('of aliases that double a type at each step ends with a reason', () => {
    const aliases = Array.from({ length: 60 }, (_, at) => `type T${at + 1}<X> = T${at}<T${at}<X>>;`).join(
      '\n',
    );
    const { A } = classesIn(`interface P<A, B> {} type T0<X> = P<X, X>; ${aliases}
      export class A { constructor(x: T60<Date>) {} }`);
    expect(A.parameters[0].dependency.reason).toContain('it grows to more than 1000 parts');
  });

  it('of default type arguments that double at each step ends', () => {
    const levels = Array.from(
      { length: 60 },
      (_, at) => `interface I${at}<T, U = I${at + 1}<T>, V = I${at + 1}<T>> {}`,
    );
    const { A } = classesIn(`${levels.join('\n')} export class A { constructor(x: I0<A>) {} }`);
    expect(A.parameters[0].dependency.reason).toContain('it grows to more than 1000 parts');
  });

  it('of aliases ends with a reason past the limit', () => {
    const aliases = Array.from({ length: 5000 }, (_, at) => `type T${at + 1} = T${at};`).join('\n');
    const { A } = classesIn(
      `interface T0 {} ${aliases} export class A { constructor(a: T200, b: T5000) {} }`,
    );
    expect(parametersOf(A)[0]).toBe('a: T0');
    expect(A.parameters[1].dependency.reason).toMatch(/more than \d+ type aliases deep/);
  });

  it('of diamonds whose members multiply ends with a reason', () => {
    const levels = Array.from(
      { length: 40 },
      (_, at) => `interface I${at}<T> extends I${at + 1}<L<T>>, I${at + 1}<R<T>> {}`,
    );
    const { A } = classesIn(
      `interface L<T> {} interface R<T> {} ${levels.join('\n')} export class A implements I0<A> {}`,
    );
    expect(A.unresolved[0].reason).toContain('more than 5000 supertypes');
  });
});
