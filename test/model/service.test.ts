import * as scanwire from 'scanwire';
import { describe, expect, it } from 'vitest';
import { thrownBy } from '../support/errors.js';

const { ScanwireError, contract, token } = scanwire;
const Store = token('Store');

describe('tokens and contracts', () => {
  it('print as a person would write them', () => {
    class Order {}
    expect(`${Store} ${contract('Map').of('string', contract('List').of(Order))}`).toBe(
      'Store Map<string, List<Order>>',
    );
  });

  it.each([
    ['token', []],
    ['token', [Symbol('Store')]],
    ['contract', ['']],
    ['contract', ['Store', null]],
    ['all', [undefined]],
    ['optional', ['Store']],
    ['lazy', [undefined]],
    ['keyed', [undefined, 'a']],
    ['keyed', [Store, undefined]],
    ['use', [{}]],
    ['provides', [Store, undefined]],
    ['inject', [undefined]],
    ['service', [{ as: undefined }]],
    ['service', [{ lifetime: 'request' }]],
    ['service', [{ order: '1' }]],
    ['service', [{ when: {} }]],
    ['service', [{ onDuplicate: 'ignore' }]],
    ['service', [Store]],
    ['factory', [{ lifetime: 'request' }]],
    ['factory', [{ inject: [undefined] }]],
    ['createMark', [{}]],
  ])('refuse a bad argument to %s (%#)', (call, args) => {
    expect(thrownBy(() => scanwire[call](...args))).toMatchObject({ code: 'invalid-argument', call });
  });

  it('refuse a type argument that is lost to a circular import', () => {
    expect(thrownBy(() => contract('Handler').of(undefined)).message).toBe(
      'of() needs a class, a token or a contract, but got undefined.\n' +
        '  A circular import can leave an imported name undefined.',
    );
  });
});

describe('a ScanwireError', () => {
  it('is an Error with a code, its facts and its cause', () => {
    const cause = new Error('inner');
    const error = new ScanwireError('some-code', 'Message.', { service: Store, cause });
    expect(error).toBeInstanceOf(Error);
    expect(error).toMatchObject({
      name: 'ScanwireError',
      code: 'some-code',
      service: Store,
      cause,
      problems: [],
    });
    expect(error.stack).toContain('Message.');
  });

  it('is told apart from other errors, and from its subclasses', () => {
    class Special extends ScanwireError {}
    expect([new Error(), null, { code: 'cycle' }].some((each) => each instanceof ScanwireError)).toBe(false);
    expect(new Special('a', 'b')).toBeInstanceOf(ScanwireError);
    expect(new ScanwireError('a', 'b')).not.toBeInstanceOf(Special);
  });
});
