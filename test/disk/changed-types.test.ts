import { ServiceCollection, scan } from 'scanwire';
import { expect, it } from 'vitest';
import { rejectionOf } from '../support/errors.js';
import { Project } from '../support/project.js';

const orders = (parameters: string, heritage = '', body = '') => ({
  'orders.ts': `export interface Job {} export class Db {} export class Mail {}
    export class Orders ${heritage} { constructor(${parameters}) { ${body} } }`,
});
const wire = ({ root }: Project, options = {}) =>
  scan(root, { cache: false, ...options })
    .from('.')
    .addClasses()
    .into(new ServiceCollection());
const FIRST = 'readonly db: Db, readonly mail: Mail';

it.each([
  ['swaps parameters', orders('readonly mail: Mail, readonly db: Db')],
  ['changes a type', orders('readonly db: Mail, readonly mail: Mail')],
  ['makes a list of a parameter', orders('readonly db: Db[], readonly mail: Mail')],
  ['drops a parameter', orders('readonly db: Db')],
  ['adds an interface', orders(FIRST, 'implements Job')],
])('refuses, every time, to wire old code after an edit that %s', async (_, edited) => {
  const project = new Project(orders(FIRST));
  await wire(project);
  project.write(edited);
  for (const error of [await rejectionOf(wire(project)), await rejectionOf(wire(project))]) {
    expect(error).toMatchObject({ code: 'file-changed', file: 'orders.ts', declaration: 'Orders' });
    expect(error.message).toContain('Orders in orders.ts changed after this process imported it.');
  }
});

it('notices moved parameters in a file that only the application had imported', async () => {
  const project = new Project(orders(FIRST));
  await import(project.path('orders.ts'));
  project.write(orders('readonly mail: Mail, readonly db: Db'));
  expect((await rejectionOf(wire(project))).code).toBe('file-changed');
});

it('accepts an edit that leaves the types as they were', async () => {
  const project = new Project(orders(FIRST));
  await wire(project);
  project.write(orders(`\n${FIRST}`, '', 'void 0;'));
  expect((await wire(project)).registrations).toHaveLength(3);
});

it('takes the types from a snapshot for the same as those that it linked', async () => {
  const project = new Project({
    'all.ts': `interface Store<T> {} type Names = Store<string>; interface Deps { names: Names; later?: () => Promise<Names> }
      export class Sql<T> implements Store<T> {}
      export class Uses { constructor(deps: Deps, all: Store<Uses>[], size: 1 | 2 = 1, ...rest: Names[]) {} }
      export class Module { register() {} make(names: Names): Uses { return null!; } }`,
  });
  const classes = () => scan(project.root, { cache: 'cache' }).from('.').addClasses().classes();
  const first = await classes();
  expect([await classes(), await classes()]).toEqual([first, first]);
});

it('accepts any edit where the loader runs the file again', async () => {
  const project = new Project(orders(FIRST));
  await wire(project);
  project.write(orders('readonly mail: Mail'));
  const { registrations } = await wire(project, { import: (url) => import(`${url}?again`) });
  expect(registrations.at(-1).class).toHaveLength(1);
});
