import { quote } from '../shared/names.js';
import type { Names } from '../shared/names.js';
import { ownStatic } from '../../model/mark-store.js';
import { nameOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import type { TypeText } from '../shared/code.js';
import type { Helper } from './helper-texts.js';
import type { Imports } from '../shared/imports.js';

/** scanwire's own classes carry an id, by which a compiled file knows them without importing them. */
export function builtInId(value: unknown): string | undefined {
  return typeof value === 'function' ? (ownStatic(value, '~id') as string | undefined) : undefined;
}

/** `URL`, `Map` and their kin need no import. */
export function isGlobal(value: unknown): boolean {
  return typeof value === 'function' && ownStatic(globalThis, value.name) === value;
}

/** What the parts of one compiled file share while they are written. */
export class Output {
  readonly helpers = new Set<Helper>(['Provider', 'ProviderScope', 'Registration', 'Scope']);

  constructor(
    readonly typeScript: boolean,
    private readonly types: TypeTable,
    readonly names: Names,
    readonly imports: Imports,
  ) {}

  /** The name of a helper, which the file then holds. */
  helper(name: Helper): string {
    this.helpers.add(name);
    return name;
  }

  /** Text that only TypeScript gets. */
  typed(text: TypeText): string {
    return this.typeScript ? text() : '';
  }

  /** The name in the source. That of a class at run time depends on the tool that loaded it. */
  label(type: TypeRef): string {
    return (typeof type === 'function' && this.types.declarationOfClass(type)?.name) || nameOf(type);
  }

  /** A class, a token or a function. A class or token that cannot be imported is known by its id or description. */
  reference(referred: TypeRef | ((...args: never[]) => unknown)): string {
    const value = referred as TypeRef;
    if (isGlobal(value)) return `globalThis.${value.name}`;
    return this.imports.has(value)
      ? this.imports.value(value, this.label(value)).text
      : quote(builtInId(value) ?? `token ${value.name}`);
  }
}
