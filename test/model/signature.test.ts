import { describe, expect, it } from 'vitest';
import { writtenParameters } from '../../src/model/signature.js';

const show = ({ name, hasDefault, rest, properties }) =>
  `${rest ? '...' : ''}${properties ? `{${properties.map(show)}}` : name}${hasDefault ? '=' : ''}`;

// Evaluated from text, since a compiler would tidy the awkward parts away.
const read = (text) =>
  writtenParameters(new Function('Base', `return ${text}`)(class {}))
    ?.map(show)
    .join();

describe("reading a constructor's parameters from its text", () => {
  it.each([
    ['class { constructor() {} }', ''],
    ['class{constructor(a,b){}}', 'a,b'],
    ['class { constructor\n(\n a,\n $b_,\n größe,\n) {} }', 'a,$b_,größe'],
    ['class { constructor(/* x, */ a /* ) */, // y,\n b) {} }', 'a,b'],
    ['class { constructor(a = f(1, 2), b = [3, 4], c = { d: 5, e }, ...f) {} }', 'a=,b=,c=,...f'],
    [`class { constructor(a = ',)', b = "\\",", c) {} }`, 'a=,b=,c'],
    ['class { constructor(a = `,${`)${{ x: 1 }.x}`},`, b) {} }', 'a=,b'],
    ['class { constructor(a = /[,)/]\\//g, b = 4 / 2, c = 6 / 3) {} }', 'a=,b=,c='],
    ['class { constructor(a = (x, y) => x >= y, b) {} }', 'a=,b'],
    ['class { constructor({ a, b: c, d = 1, e: { f }, ...g }, [h, i], j) {} }', '{a,b,d=,e},,j'],
    ['class { constructor({ a } = {}) {} }', '{a}='],
    [`class { constructor({ 'content-type': type }) {} }`, '{content-type}'],
    [`class { 'constructor'(a) {} }`, 'a'],
    ['class { constructor(...sinks) {} }', '...sinks'],
    ['function Old(a, b = 1) { this.constructor(c); }', 'a,b='],
    ['({ async make(a, b) {} }).make', 'a,b'],
  ])('reads %s', (text, expected) => expect(read(text)).toBe(expected));

  it.each([
    '/* constructor(x) {} */',
    `note = 'constructor(x) {';`,
    'note = `} constructor(x) ${1} {`;',
    'static constructor(x) {}',
    'copy = this.constructor(x);',
    'copy() { return new this.constructor(x); }',
    'Inner = class { constructor(x) {} };',
    'static { class Inner { constructor(x) {} } }',
    '#constructors(x) {} myconstructor(x) {}',
    'test(x) { return /[{"]/.test(x); }',
    'test(x) { if (x) /[{"]/.test(x); }',
    'test(x) { return 1 + /{/.exec(x).index; }',
    'test(x) { for (const y of /{/.exec(x)) throw typeof /{/; }',
    'half(x) { return (x) / 2 + { y: x[0] / 2 }.y; }',
    'half(x) { return x++ / 2 + (x / 2); }',
  ])('is not misled by the member %s', (member) => {
    expect(read(`class { ${member}\n constructor(a, b) {} }`)).toBe('a,b');
    expect(read(`class { ${member} }`)).toBeUndefined();
  });

  it.each([
    'class extends Base {}',
    'class extends Base { constructor(...args) { super(...args); } }',
    'class extends Base { constructor() { super(...arguments); this.x = 1; } }',
    'class extends ((x) => Base)({ constructor(x) {} }) {}',
    'function Child() { return Base.apply(this, arguments) || this; }',
  ])('leaves the parameters of %s to its base', (text) => expect(read(text)).toBeUndefined());

  it('does not take a method that forwards its arguments for a constructor that does', () => {
    expect(
      read('class extends Base { constructor() { super(1); } log() { f.apply(this, arguments); } }'),
    ).toBe('');
  });

  it('reads past a very long literal', () => {
    expect(read(`class { data = "${'x\\n'.repeat(500_000)}"; constructor(a) {} }`)).toBe('a');
  });
});
