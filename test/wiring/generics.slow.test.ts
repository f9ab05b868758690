import { describe, expect, it } from 'vitest';
import { application } from './support.js';

const { run } = application({
  'messages.ts': `export abstract class Command {} export class CreateUser extends Command {} export class DeleteUser extends Command {}
    export class Wallet {} export class Invoice {} export class User {}`,
  'handlers.ts': `import type { Command, CreateUser, DeleteUser, Wallet } from './messages.js';
    export interface Handler<T> { run(): string }
    export class CreateHandler implements Handler<CreateUser> { run = () => 'create'; }
    export class DeleteHandler implements Handler<DeleteUser> { run = () => 'delete'; }
    export class WalletHandler implements Handler<Wallet> { run = () => 'wallet'; }
    export class Logged<T> implements Handler<T> { constructor(private inner: Handler<T>) {} run = () => 'logged ' + this.inner.run(); }
    export class Timed<T> implements Handler<T> { constructor(private inner: Handler<T>) {} run = () => 'timed ' + this.inner.run(); }
    export class Bus { constructor(readonly commands: Handler<Command>[], readonly all: Handler<any>[], readonly one: Handler<DeleteUser>) {} }
    export interface Validator<T> {} export class Form { constructor(validator?: Validator<Wallet>) {} }`,
  'stores.ts': `import type { Invoice, User, Wallet } from './messages.js';
    export interface Store<T> {}
    export class Repo<T> implements Store<T> {}
    export class UserRepo extends Repo<User> {}
    type Wallets = Store<Wallet>;
    export class Bank { constructor(readonly wallets: Wallets, readonly again: Store<Wallet>, readonly invoices: Store<Invoice>, readonly users: Store<User>) {} }`,
  'jobs.ts': `import type { Wallet } from './messages.js';
    export abstract class Job<T> { abstract run(): string }
    export class WalletJob extends Job<Wallet> { run = () => 'job'; }
    export class Retried<T> extends Job<T> { constructor(private inner: Job<T>) { super(); } run = () => 'retried ' + this.inner.run(); }`,
});

const got = run(`
  import { Bus, Logged, Timed } from './lib/handlers.js';
  import { Job, Retried } from './lib/jobs.js';
  import { CreateUser, Wallet } from './lib/messages.js';
  import { Bank } from './lib/stores.js';
  const Handler = contract('Handler');
  const report = await lib
    .addClasses((c) => c.assignableTo(Handler, contract('Store'), Job)).asImplementedInterfaces().withSingletonLifetime()
    .addClasses((c) => c.named('Bus', 'Bank', 'Form'))
    .into(services);
  const results = (handlers) => handlers.map((each) => each.run());
  // Each variation applies only some of the decorators.
  const onWarning = (warning) => { if (warning.code !== 'unapplied-decorator') throw warning; };
  const after = (change) => { const copy = services.clone(); change(copy); return copy.build({ onWarning }); };
  const provider = services.build({ onWarning });
  const bus = provider.get(Bus);
  const bank = provider.get(Bank);
  const shout = (inner) => ({ run: () => inner.run() + '!' });
  print({
    registered: report.registrations.filter((each) => each.rule === 1).map((each) => each.class.name + ': ' + each.service),
    member: provider.get(Handler.of(CreateUser)).run(),
    bus: [results(bus.commands), results(bus.all), bus.one.run()],
    bank: [names(Object.values(bank)), bank.wallets === bank.again, bank.wallets === bank.invoices],
    unseen: names([provider.get(contract('Store').of(CreateUser))]),
    stacked: results(after((all) => all.decorate(Handler, Logged).decorate(Handler, Timed)).get(Bus).commands),
    oneMember: results(after((all) => all.decorate(Handler.of(Wallet), Logged)).get(Bus).all),
    classFamily: results(after((all) => all.decorate(Job, Retried)).getAll(Job)),
    functions: results(after((all) => all.decorate(Handler, shout).tryDecorate(Handler, shout)).get(Bus).commands),
    empty: [(await failure(() => services.decorate(contract('Validator'), shout))).code, services.tryDecorate(contract('Validator'), shout)],
  });`);

describe('a generic family', () => {
  it('selects the classes of any member, each under its own, and an open class once', () => {
    expect(got.registered).toEqual([
      'CreateHandler: Handler<CreateUser>',
      'DeleteHandler: Handler<DeleteUser>',
      'WalletHandler: Handler<Wallet>',
      'WalletJob: Job<Wallet>',
      'Repo: Store<T>',
      'UserRepo: Store<User>',
    ]);
  });

  it('gives one member by its type argument', () => expect(got.member).toBe('create'));

  it('fills a list with the members for subtypes, or with all for any', () => {
    expect(got.bus).toEqual([['create', 'delete'], ['create', 'delete', 'wallet'], 'delete']);
  });

  it('is served by an open class wherever it has no class of its own, with one instance per argument', () => {
    expect(got.bank).toEqual([['Repo', 'Repo', 'Repo', 'UserRepo'], true, false]);
    expect(got.unseen).toEqual(['Repo']);
  });

  it('is decorated whole, the last decorator outermost', () =>
    expect(got.stacked).toEqual(['timed logged create', 'timed logged delete']));
  it('can have one member decorated', () =>
    expect(got.oneMember).toEqual(['create', 'delete', 'logged wallet']));
  it('can be a class', () => expect(got.classFamily).toEqual(['retried job']));
  it('can be decorated by a function', () => expect(got.functions).toEqual(['create!!', 'delete!!']));
  it('cannot be decorated when no member is registered', () =>
    expect(got.empty).toEqual(['nothing-to-decorate', false]));
});
