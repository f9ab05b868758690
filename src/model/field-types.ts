import type { Parameter } from './dependency.js';
import { declarationOf } from './service.js';
import type { TypeRef } from './service.js';

/** The declared types of a class's fields, as far as settings can fill them. Plain JSON, so it is stored as it is. */
export type FieldTypes = Readonly<Record<string, FieldType>>;

export type FieldType =
  /** The members of a union of primitives and their arrays, spelt as in `dataTypes`. */
  | readonly string[]
  /** `of` is the type of a collection's values. */
  | { readonly builtIn: BuiltInData; readonly of?: FieldType }
  | { readonly fields: FieldTypes }
  /** A union that is not of primitives alone. `null` stands for an object whose properties are not known. */
  | { readonly either: readonly (FieldType | null)[] }
  /** A private field's type, which a declaration file does not keep. */
  | { readonly erased: FieldType };

export type BuiltInData = 'Date' | 'URL' | 'RegExp' | 'Array' | 'Set' | 'Map' | 'Record';

/** Which of the built-in types that text can stand for a named type is, if any. */
export function builtInDataOf(type: TypeRef | undefined): BuiltInData | undefined {
  const { global, package: holder = '', name = '' } = declarationOf(type) ?? {};
  if (!global && !/^(node(:url)?|url)$/.test(holder)) return undefined;
  return /^(?:Readonly)?(Date|URL|RegExp|Set|Map|Record)$/.exec(name)?.[1] as BuiltInData | undefined;
}

/** How the names of options classes end. */
export const OPTIONS_SUFFIX = /(Options|Settings|Config|Configuration)$/;

/** Any other class has a use for its fields' types only when a field has a mark, which takes a look at its JavaScript. */
export function mayBeOptionsClass({
  name,
  parameters,
}: {
  name: string;
  parameters?: readonly Parameter[];
}): boolean {
  return OPTIONS_SUFFIX.test(name) || !!parameters?.every(({ dependency }) => dependency.kind === 'optional');
}
