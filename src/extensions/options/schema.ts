import type { Complain } from './conversion.js';
import { masked } from './masking.js';
import { valueIn } from './groups.js';
import type { Path } from './groups.js';

export interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export type ValidationResult<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** A schema from any library that implements Standard Schema, such as zod, valibot or ArkType. */
export interface StandardSchema<T = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => ValidationResult<T> | Promise<ValidationResult<T>>;
  };
}

export function isSchema(value: unknown): value is StandardSchema {
  return typeof (value as StandardSchema | undefined)?.['~standard']?.validate === 'function';
}

export const NOT_SET = 'is not set';

export function pathOfIssue({ path = [] }: Issue): Path {
  return Array.from(path, (step) => String(typeof step === 'object' ? step.key : step));
}

/** Passes on a schema's issues with `input`, which lies at `start`. No part of `secrets` is repeated. */
export function complainOfIssues(
  issues: readonly Issue[],
  input: unknown,
  start: Path,
  secrets: unknown,
  complain: Complain,
): void {
  for (const issue of issues) {
    const names = pathOfIssue(issue);
    const isUnset = valueIn(input, names) === undefined;
    complain(
      [...start, ...names],
      isUnset ? NOT_SET : `is invalid: ${masked(issue.message, secrets).replace(/\.$/, '')}`,
    );
  }
  if (issues.length === 0) complain(start, 'is invalid');
}
