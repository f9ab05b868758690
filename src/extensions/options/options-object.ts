import { sameData } from '../../model/plain-data.js';
import {
  copyOf,
  fieldNames,
  isGroup,
  isInstance,
  isPlainGroup,
  mergeGroups,
  setField,
  valueIn,
  withValues,
} from './groups.js';
import type { Path, Values } from './groups.js';
import { shapeAt } from './shape.js';
import type { Shape } from './shape.js';

/** Told of a key that took no value: its setter threw, or else it has none. */
export type Refuse = (path: Path, value: unknown, thrown?: { readonly error: unknown }) => void;

/** The object that consumers will get, while it is filled. Nothing that others may share is changed. */
export class OptionsObject {
  readonly value: Values;
  /** The keys that were given a value, each with whether that added the key. */
  readonly #given = new Map<string, boolean>();
  /** The objects that came from outside, and so are not ours to change. */
  readonly #borrowed = new Set<unknown>();
  #twin: Values | undefined;

  constructor(
    private readonly type: (new () => Values) | undefined,
    private readonly refuse: Refuse,
  ) {
    this.value = type ? new type() : {};
  }

  /** Lays values over the fields, group by group. */
  lay(values: Values): void {
    this.#lay(this.value, values, []);
  }

  /** What a schema validates: the fields, but of functions and accessors only those that it knows or that were given. */
  inputFor({ members }: Shape): Values {
    const isData = (name: string): boolean =>
      Object.hasOwn(this.value, name) && typeof this.value[name] !== 'function';
    const names = [...fieldNames(this.value), ...(members?.keys() ?? [])];
    const entries = names.map((name) => [name, valueIn(this.value, [name])] as const);
    return Object.fromEntries(
      entries.filter(
        ([name, value]) =>
          isData(name) || (value !== undefined && (members?.has(name) || this.#given.has(name))),
      ),
    );
  }

  /** Takes over a schema's output. Of what that lacks, only the class's own keys stay that the schema does not know. */
  adopt(output: Values, ofSchema: Shape, declared: readonly string[]): void {
    const isRemoved = (path: Path): boolean =>
      shapeAt(ofSchema, path) !== undefined ||
      (this.#given.get(path.join('.')) === true && !declared.includes(path.join('.')));
    const adopt = (target: Values, values: Values, path: Path): Values => {
      for (const name of Object.keys(target))
        if (!Object.hasOwn(values, name) && isRemoved([...path, name])) Reflect.deleteProperty(target, name);
      for (const [name, value] of Object.entries(values)) {
        const [current, at] = [valueIn(target, [name]), [...path, name]];
        // A setter must not run again on what its getter gives.
        if (!Object.getOwnPropertyDescriptor(target, name)?.writable && sameData(current, value)) continue;
        this.#set(target, at, withClasses(current, value, at));
      }
      return target;
    };
    // A schema copies an object of a class into a plain one.
    const withClasses = (current: unknown, value: unknown, path: Path): unknown => {
      if (current === value || !isGroup(current) || !isPlainGroup(value)) return value;
      if (isInstance(current)) return adopt(this.#changeable(current, path), value, path);
      const parts = Object.entries(value).map(
        ([name, each]) => [[name], withClasses(valueIn(current, [name]), each, [...path, name])] as const,
      );
      return withValues(value, parts);
    };
    adopt(this.value, output, []);
  }

  #lay(target: Values, values: Values, path: Path): Values {
    for (const name of fieldNames(values)) {
      const [current, value, at] = [valueIn(target, [name]), valueIn(values, [name]), [...path, name]];
      if (value === undefined && name in target) continue;
      if (!this.#given.has(at.join('.'))) this.#given.set(at.join('.'), !(name in target));
      this.#borrowed.add(value);
      if (isGroup(current) && isPlainGroup(value))
        this.#set(target, at, this.#lay(this.#changeable(current, at), value, at));
      else this.#set(target, at, isInstance(value) ? value : mergeGroups(current, value));
    }
    return target;
  }

  /** An object of a class is filled in place, to keep its #private members, if each options object has its own. */
  #changeable(group: Values, path: Path): Values {
    if (!this.type || !isInstance(group) || Object.isFrozen(group)) return copyOf(group);
    const isBorrowed = path.some((_, at) => this.#borrowed.has(valueIn(this.value, path.slice(0, at + 1))));
    return isBorrowed || valueIn((this.#twin ??= new this.type()), path) === group ? copyOf(group) : group;
  }

  #set(target: Values, path: Path, value: unknown): void {
    try {
      if (!setField(target, path.at(-1)!, value)) this.refuse(path, value);
    } catch (error) {
      this.refuse(path, value, { error });
    }
  }
}
