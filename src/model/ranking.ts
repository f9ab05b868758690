import { fits } from './assignability.js';
import type { ClassDescription } from './declaration.js';
import { dependenciesOf } from './dependency.js';
import type { Parameter } from './dependency.js';
import { sameKey } from './registration.js';
import type { Preference } from './registration.js';
import type { Declaration, TypeRef } from './service.js';
import type { TypeTable } from './type-table.js';

/** `undefined` when a class must be imported before anyone can tell. */
export type Criterion<Rival> = (rival: Rival) => boolean | undefined;

/** How to learn what decides between rivals. A scan asks its candidates, and the container its registrations. */
interface Traits<Rival> {
  readonly preferenceOf: (rival: Rival) => Preference | undefined;
  /** It is the very class that was asked for. */
  readonly isItself: Criterion<Rival>;
  readonly isComposite: Criterion<Rival>;
  readonly isPrimary: Criterion<Rival>;
}

/**
 * What chooses among one scan's implementations for a single lookup, strongest first.
 * Each criterion that some rival meets rules out the others.
 */
export function ranking<Rival>(rivals: readonly Rival[], traits: Traits<Rival>): Criterion<Rival>[] {
  const { preferenceOf, isItself, isComposite, isPrimary } = traits;
  const calls = rivals.reduce((most, each) => Math.max(most, preferenceOf(each)?.length ?? 0), 0);
  const isPreferredBy = (call: number, rival: Rival): boolean => {
    const preference = preferenceOf(rival);
    // Rivals may come from rules with fewer calls, and lose nothing by that.
    return !!preference && (preference[call] ?? true);
  };
  return [
    ...Array.from({ length: calls }, (_, call) => (rival: Rival) => isPreferredBy(call, rival)),
    isItself,
    isComposite,
    isPrimary,
  ];
}

/** Whether a class with these parameters is a composite, when it is registered as the service. */
export function takesListOf(
  service: TypeRef,
  key: unknown,
  parameters: readonly Parameter[],
  types: TypeTable,
): boolean {
  return dependenciesOf(parameters).some(
    (found) => found.kind === 'list' && sameKey(found.key, key) && fits(found.type, service, types, [], true),
  );
}

/** JavaScript has no abstract classes, so a base class without types may well stand for its subclasses. */
export function isConcreteClass(declaration: Declaration | undefined): boolean {
  return declaration?.kind === 'class' && !declaration.abstract && !(declaration as ClassDescription).untyped;
}
