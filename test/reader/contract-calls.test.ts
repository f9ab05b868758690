import { describe, expect, it } from 'vitest';
import { readContractCalls } from '../../src/reader/contract-calls.js';
import { project } from './project.js';

function callsIn(source: string) {
  const { root, path } = project({
    'ports.ts':
      'export interface Orders {} export interface Store<T> {} export type Wallets = Store<Orders>;',
    'di.ts': `export { contract as port } from 'scanwire';`,
    'main.ts': source,
  });
  return readContractCalls(root, [path('main.ts'), path('gone.ts')]).map(
    ({ line, name, from, type }) =>
      `${line} ${name}${from ? ` from ${from}` : ''}: ${type} ${type.file}${type.alias ? ` as ${type.alias.name}` : ''}`,
  );
}

describe('the calls of contract()', () => {
  it('are found under any name, with the declaration that their type means', () => {
    expect(
      callsIn(`import { contract, contract as c } from 'scanwire'; import * as di from 'scanwire';
        import { port } from './di'; import type { Orders as Mine, Wallets } from './ports';
        contract<Mine>('Users');
        export default () => c<Wallets>(\`Wallets\`, 'ports');
        di.contract<import('./ports').Orders>('Orders');
        port<Mine>('Orders');`),
    ).toEqual([
      '3 Users: Orders ports.ts',
      '4 Wallets from ports: Store<Orders> ports.ts as Wallets',
      '5 Orders: Orders ports.ts',
      '6 Orders: Orders ports.ts',
    ]);
  });

  it('leave out what says nothing about a declaration', () => {
    expect(
      callsIn(`import { contract, token } from 'scanwire'; import type { Orders } from './ports';
        import type { Lost } from './lost';
        contract('A'); contract<any>('B'); contract<Orders>(name); token<Orders>('C');
        contract<Pick<Orders, 'id'>>('D'); contract<Lost>('E');
        function generic<Orders>() { return contract<Orders>('F'); }
        function local() { interface Orders {} return contract<Orders>('G'); }
        contract<Orders>('Kept');`),
    ).toEqual(['7 Kept: Orders ports.ts']);
  });

  it('are none in a file with a syntax error', () => {
    expect(callsIn(`import { contract } from 'scanwire'; contract<A>('A'`)).toEqual([]);
  });
});
