import type { CallExpression } from 'oxc-parser';
import { holdsInjection } from '../../../model/dependency.js';
import type { Injection } from '../../../model/dependency.js';
import type { LateArgument } from '../../../model/parameters.js';
import { append } from '../../../model/lists.js';
import { isPlainObject, ownValue } from '../../../model/plain-data.js';
import type { NamedArguments } from '../../../model/provider.js';
import type { CallRecorder } from '../../../model/recorded-calls.js';
import { input } from '../../../model/run-time-input.js';
import type { Origins, Expression } from '../../../reader/expressions/origins.js';
import { treeOf } from '../../../reader/expressions/syntax-tree.js';
import type { Node } from '../../../reader/expressions/syntax-tree.js';
import { memberName } from '../../../reader/expressions/variables.js';
import { CallSites } from './call-sites.js';

/** One value that a call of scanwire was given. */
export interface Given {
  /** What the call takes it as. */
  readonly role: 'arguments' | 'value' | 'other';
  readonly value: unknown;
  /** Its expression, where the source shows it. */
  readonly part: Expression | undefined;
  readonly call: Node | undefined;
  /** True for named arguments that are read from their exported object at run time. */
  readonly isExport?: boolean;
}

/** A member of an exported object that was given as named arguments, as in `withArguments(settings)`. */
export interface ExportedArgument {
  readonly holder: object;
  readonly name: string;
}

export interface ArgumentHolder {
  readonly exportName: string;
  readonly names: readonly string[];
}

/** Remembers each call of scanwire that a wiring makes, with its place in the source. */
export class Recorder implements CallRecorder {
  readonly calls = new Set<CallExpression>();
  /** The objects of named arguments, each as it was then, and the functions that give one for each class. */
  readonly argumentLists: Given[] = [];
  /** By the name of the input that stands for each in the plan. */
  readonly exportedArguments = new Map<string, ExportedArgument>();
  /** The objects that those are read from, and any that was empty. */
  readonly argumentHolders = new Map<object, ArgumentHolder>();
  readonly #givens = new Map<unknown, Given[]>();
  readonly #copies = new Map<unknown, NamedArguments>();
  readonly #sites: CallSites;

  constructor(
    readonly origins: Origins,
    private readonly module: string,
  ) {
    this.#sites = new CallSites(origins);
  }

  record(name: string, values: readonly unknown[]): void {
    const site = this.#sites.current(this.record);
    const nodes = site?.direct ? argumentsOf(site.node) : [];
    if (site?.direct) this.calls.add(site.node);
    values.forEach((value, at) => {
      const node = nodes.slice(0, at + 1).some(({ type }) => type === 'SpreadElement')
        ? undefined
        : nodes[at];
      const add = (role: Given['role'], value: unknown, ...path: string[]): void =>
        this.#add({ role, value, part: node && { node, path }, call: site?.node });
      if (name === 'withArguments' && at === values.length - 1) return add('arguments', value);
      if (name === 'addValue' && at === 1) return add('value', value);
      add('other', value);
      for (const option of isPlainObject(value) ? Object.keys(value as object) : [])
        add(roleOfOption(option), ownValue(value as object, option), option);
    });
  }

  /** Each time that a value was an argument, or a member of an object of options. */
  givensOf(value: unknown): readonly Given[] {
    return this.#givens.get(value) ?? [];
  }

  copy(args: NamedArguments): NamedArguments {
    return { ...(this.#copies.get(args) ?? args) };
  }

  #add(given: Given): void {
    const { role, value, part } = given;
    append(this.#givens, value, given);
    if (role !== 'arguments') return;
    if (typeof value !== 'object' || !value) return void this.argumentLists.push(given);
    const exportName = part && this.#exportBehind(part);
    if (exportName && !this.#copies.has(value)) this.#copies.set(value, this.#references(value, exportName));
    this.argumentLists.push({
      ...given,
      value: this.copy(value as NamedArguments),
      isExport: this.#copies.has(value),
    });
  }

  /** A text or a number has no identity, so only a stand-in can tell later which object it was read from. */
  #references(holder: object, exportName: string): NamedArguments {
    const names = Object.keys(holder);
    if (names.length === 0) this.argumentHolders.set(holder, { exportName, names });
    const entries = Object.entries(holder).map(([name, value]) => {
      if (holdsInjection(value, this, true)) return [name, value];
      this.argumentHolders.set(holder, { exportName, names });
      let label = `${exportName}.${name}`;
      while (this.exportedArguments.has(label)) label += "'";
      this.exportedArguments.set(label, { holder, name });
      return [name, { ...input<Injection>(label), mayBeUndefined: true } satisfies LateArgument];
    });
    return Object.fromEntries(entries) as NamedArguments;
  }

  /** The name under which another module than the wiring's exports what an expression stands for. */
  #exportBehind({ node, path }: Expression): string | undefined {
    const origin = this.origins.of(node, path);
    if (origin.module) return origin.path.length === 1 ? origin.path[0] : undefined;
    const { file } = treeOf(origin.node).source;
    return file === this.module ? undefined : this.origins.exportNameOf(origin.node, origin.path);
  }
}

/** `method.call(services, …)` passes on all but its first, and `apply` shows none. */
function argumentsOf({ callee, arguments: given }: CallExpression): readonly Node[] {
  const name = memberName(callee);
  return name === 'apply' ? [] : given.slice(name === 'call' ? 1 : 0);
}

/** `args` is an option of several calls, and `value` is one of `override`. */
export function roleOfOption(name: string): Given['role'] {
  return name === 'args' ? 'arguments' : name === 'value' ? 'value' : 'other';
}
