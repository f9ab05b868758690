import { ServiceCollection, contract, scan, token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { namesOf } from '../container/stand-ins.js';
import { onDisk } from '../scan/support.js';

/** A family with one member for each of these type arguments, and a consumer with one list for each of those. */
function family(name, parameter, members, lists) {
  return `export interface ${name}<${parameter}> {}
    ${Object.entries(members)
      .map(([member, type]) => `export class ${name}${member} implements ${name}<${type}> {}`)
      .join('\n')}
    export class ${name}Bus { lists; constructor(${lists.map((type, at) => `list${at}: ${name}<${type}>[]`)}) { this.lists = [...arguments]; } }`;
}

const EVENTS = { Base: 'Base', Placed: 'Placed', Rushed: 'Rushed', Other: 'Other' };
const { start, load } = onDisk({
  'lib/all.ts': `export interface Tagged {} export interface Box<T> {}
    export class Base {} export class Placed extends Base implements Tagged {} export class Rushed extends Placed {} export class Other {}
    ${family('Plain', 'E', EVENTS, ['Placed', 'any'])}
    ${family('In', 'in E', { ...EVENTS, Tagged: 'Tagged', Either: 'Placed | Other' }, ['Placed', 'Base', 'Other'])}
    ${family('Out', 'out E', { ...EVENTS, Text: "'a'" }, ['Placed', 'Rushed | Other', 'string'])}
    ${family('Exact', 'in out E extends Base', EVENTS, ['Placed', 'Base'])}
    ${family('Bound', 'E extends Base', EVENTS, ['Base', 'Placed'])}
    ${family('InBound', 'in E extends Base', EVENTS, ['Base'])}
    ${family('Text', 'K extends string', { A: "'a'", B: "'b'" }, ['string', "'a'"])}
    ${family('Shape', 'T extends object', { Other: 'Other', Literal: '{ id: string }' }, ['object'])}
    ${family('Pair', 'Q extends Base, A extends Tagged', { One: 'Placed, Other', Two: 'Other, Base' }, ['Base, Tagged', 'Placed, Tagged'])}
    ${family('Boxed', 'B extends Box<any>', { Text: 'Box<string>', Other: 'Other' }, ['Box<any>', 'Box<string>'])}
    ${family('Deep', 'in E', { Base: 'In<Base>', Rushed: 'In<Rushed>' }, ['In<Placed>'])}`,
});
const services = new ServiceCollection();
await start()
  .from('lib')
  .addClasses((c) => c.endingWith('Bus'))
  .addClasses((c) =>
    c
      .named('Plain*', 'In*', 'Out*', 'Exact*', 'Bound*', 'Text*', 'Shape*', 'Pair*', 'Boxed*', 'Deep*')
      .where((type) => !type.name.endsWith('Bus')),
  )
  .asImplementedInterfaces()
  .into(services);
const provider = services.build({ onWarning: 'throw' });
const membersOf = (name, list) =>
  namesOf(list)
    .map((each) => each.slice(name.length))
    .join(' ');
const listsOf = (name) => provider.get(contract(`${name}Bus`)).lists.map((list) => membersOf(name, list));

describe('a generic list', () => {
  it('takes subtypes where no variance is declared', () => {
    expect(listsOf('Plain')).toEqual(['Placed Rushed', 'Base Placed Rushed Other']);
  });

  it('takes supertypes with in, subtypes with out, and only the argument with in out', () => {
    expect(listsOf('In')).toEqual(['Base Placed Tagged Either', 'Base', 'Other Either']);
    expect(listsOf('Out')).toEqual(['Placed Rushed', 'Rushed Other', 'Text']);
    expect(listsOf('Exact')).toEqual(['Placed', 'Base']);
  });

  it('turns the direction round again inside a type argument', () => {
    expect(listsOf('Deep')).toEqual(['Rushed']);
  });

  it("takes every member where the argument is its parameter's constraint", () => {
    expect(listsOf('Bound')).toEqual(['Base Placed Rushed Other', 'Placed Rushed']);
    expect(listsOf('Text')).toEqual(['A B', 'A']);
    expect(listsOf('Shape')).toEqual(['Other Literal']);
    expect(listsOf('Pair')).toEqual(['One Two', 'One']);
    expect(listsOf('Boxed')).toEqual(['Text Other', 'Text']);
  });

  it('puts declared variance before the constraint', () => {
    expect(listsOf('InBound')).toEqual(['Base']);
  });

  it('is the same for a class that is known only at run time, and a single lookup stays exact', async () => {
    const { Placed } = await load('lib/all.ts');
    class Late extends Placed {}
    expect(membersOf('In', provider.getAll(contract('In').of(Late)))).toBe('Base Placed Tagged Either');
    expect(provider.has(contract('In').of(Late))).toBe(false);
    expect(membersOf('In', [provider.get(contract('In').of(Placed))])).toBe('Placed');
  });
});

it('keeps the place of a class that waits for its condition while a module runs a scan of its own', async () => {
  const [Step, Db] = [token('Step'), token('Db')];
  class Auth {
    static service = { when: { present: Db } };
  }
  class Handler {}
  class Extras {
    register(inner) {
      return scan()
        .fromClasses(class Other {})
        .into(inner);
    }
  }
  const outer = new ServiceCollection().addValue(Db, 1);
  await scan().fromClasses(Auth, Handler).as(Step).fromClasses(Extras).addModules().into(outer);
  expect(namesOf(outer.build().getAll(Step))).toEqual(['Auth', 'Handler']);
});
